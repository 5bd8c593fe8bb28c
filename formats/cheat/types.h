/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The code types of every family, for decoding and encoding alike. */
#ifndef FORMATS_CHEAT_TYPES_H
#define FORMATS_CHEAT_TYPES_H

#include "formats/cheat/code.h"
#include "formats/machine/psx-memory.h"

#define ADDRESS_BITS 0xffffff

#define CAETLA_MODE_WORD      0xffffffff
#define CAETLA_MODE_GAMESHARK 1

#define SATURN_ADDRESS_BITS 0x0fffffff

/* How a type's rows hold its fields. */
enum shape {
	SHAPE_ADDRESS,	    /* TTaaaaaa vvvv */
	SHAPE_NEXT_ADDRESS, /* the same, for the byte behind */
	SHAPE_SCRATCHPAD,   /* TT000aaa vvvv */
	SHAPE_VALUE,	    /* TT000000 vvvv */
	SHAPE_ZERO,	    /* 00000000 0000, or FFFF for the end of a block */
	SHAPE_MODE,	    /* FFFFFFFF 0001 */
	SHAPE_REPEATER,	    /* 5000nnss dddd, and a write */
	SHAPE_SLIDE,	    /* B0nnssss dddd, and 10aaaaaa vvvv */
	SHAPE_LONG_SLIDE,   /* Bnnnssss dddddddd, and a write */
	SHAPE_COPY,	    /* C2ssssss nnnn, and 80aaaaaa 0000 */
	SHAPE_POINTER,	    /* C3aaaaaa 000w, and 9100ssss vvvvvvvv */
	SHAPE_SATURN,	    /* Taaaaaaa vvvv */
	SHAPE_SATURN_ONCE,  /* the same, for the first frame */
	SHAPE_BLOCK,	    /* see cipher_block() */
	SHAPE_WIDE_SLIDE,   /* 53wvnnnn ssssdddd, and a write; w and v turn the steps downwards */
	SHAPE_PAIR,	    /* TTaaaaaa oooovvvv, or oovv for a byte */
	SHAPE_BYTE_LIMITS,  /* F0aaaaaa with four bytes: above, below, max, min */
	SHAPE_CLAMP,	    /* F1aaaaaa with max and min, which are also written */
	SHAPE_WRAP,	    /* the same, but each is written in place of the other */
	SHAPE_LIMITS,	    /* F3aaaaaa with max and min, and F3000000 with above and below */
	SHAPE_PATTERN,	    /* F4aaaaaa 00wwnnnn, and four rows */
	SHAPE_REGISTERS,    /* see registers.c */
	SHAPE_OPAQUE,	    /* its fields do not matter here */
};

struct code_type {
	uint8_t prefix;	   /* an Xplorer's second digit is no part of it */
	uint16_t families; /* 1 << enum family */
	enum code_kind kind;
	uint8_t size;
	enum relation relation;
	enum shape shape;
};

/* Both return NULL if @family has no such type. */
const struct code_type *code_type_of_row(enum family family, const struct row *row);
const struct code_type *code_type_for(enum family family, const struct code *code);

/* A GameShark's 10, 11, 20 and 21 have other widths and signs in Caetla's own mode. */
static inline bool code_depends_on_mode(const struct code *code)
{
	return (code->kind == CODE_ADD || code->kind == CODE_SUBTRACT) && code->size < 4;
}

/* Whether the console has RAM or its scratchpad at all of the range. */
bool cheat_is_memory(uint32_t address, uint32_t len);
bool cheat_is_saturn_memory(uint32_t address, uint32_t len);

/* registers.c. They fill in @code, and return whether the row's subtype exists. */
bool registers_read_assignment(const struct row *row, struct code *code);
bool registers_read_condition(const struct row *row, struct code *code);

/* How far a family got in rows that it cannot decode. */
struct decode_progress {
	uint32_t rows;	      /* that it decoded */
	bool knows_next_type; /* the row that failed has one of its types */
};

/* As codes_decode(), for one family. On -EINVAL it fills *@progress. */
int codes_decode_as(const struct rows *rows, enum family family, struct codes *codes,
		    struct decode_progress *progress, struct format_error *error);

#endif
