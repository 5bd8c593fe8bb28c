/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a cheat's rows mean. A code is one row, or all the rows of a block or a two-row code. */
#ifndef FORMATS_CHEAT_CODE_H
#define FORMATS_CHEAT_CODE_H

#include "formats/bytes.h"
#include "formats/cheat/row.h"
#include "formats/machine/machine.h"

/* The same numbers as enum xplorer_cheat_family, which lacks the N64's: no daemon runs those. */
enum family {
	FAMILY_ANY, /* asks to detect it; as a result: the codes mean the same in all */
	FAMILY_XPLORER,
	FAMILY_GAMESHARK,
	FAMILY_CAETLA,
	FAMILY_DUCKSTATION,
	FAMILY_SATURN, /* the Action Replay of another console, whose memory is big-endian */
	FAMILY_XPLORER64,
	FAMILY_GAMESHARK64,
	FAMILY_COUNT,
	/* To encode for: the table that the PC fills in an Xplorer. It has types 30h and 80h. */
	FAMILY_ENGINE = FAMILY_COUNT,
};

enum code_kind {
	CODE_NOTHING,
	CODE_WRITE,
	CODE_SLIDE, /* @count writes, @step bytes and @value_step apart */
	CODE_BYTES, /* writes the @count bytes at @data */
	CODE_ADD,
	CODE_SUBTRACT,
	CODE_SET_BITS,
	CODE_CLEAR_BITS,
	CODE_COPY,     /* @count bytes from @source */
	CODE_INDIRECT, /* writes at @step from the pointer at @address */
	CODE_REPLACE,  /* writes @value where the memory has @old */
	CODE_PATCH,    /* the same, and puts @old back when the cheat goes off */
	CODE_TOGGLE,   /* swaps @old and @value */
	CODE_LIMIT,    /* writes @value for what is below @min, and @above for what is above @max */
	CODE_FIND,     /* replaces a pattern in @count bytes; @value is the wildcard */
	CODE_IF,       /* guards the next code that is no CODE_IF */
	CODE_GATE,     /* guards all that follows */
	CODE_IF_BLOCK, /* guards all up to the next CODE_END_BLOCK */
	CODE_END_BLOCK,
	CODE_ASSIGN,	   /* @target = @left @operation @right */
	CODE_IF_REGISTERS, /* as CODE_IF_BLOCK, for @left and @right */
	/* The rest need more than memory. */
	CODE_SLOW,
	CODE_BREAKPOINT, /* with the mask @source, the kind @value, and @count bytes of code */
	CODE_IF_BUTTONS,
	CODE_BUTTONS_ON,
	CODE_BUTTONS_OFF,
	CODE_DELAY,
	CODE_BUTTON_BLOCK,
	CODE_BRANCH,  /* DuckStation's "if" with many conditions and an "else" */
	CODE_SETTING, /* of an Xplorer64's own engine */
};

/* Of the memory to the value, both unsigned. */
enum relation {
	IS_EQUAL,
	IS_NOT_EQUAL,
	IS_LESS,
	IS_AT_MOST,
	IS_GREATER,
	/* Only a CODE_IF_REGISTERS has the rest. */
	IS_AT_LEAST,
	HAS_BITS, /* all that the value has */
	LACKS_BITS,
	HAS_ONLY_BITS, /* none that the value lacks */
	HAS_OTHER_BITS,
	IS_BETWEEN, /* the value and @max, and neither of them */
	IS_WITHIN,
};

enum operation {
	OPERATION_MOVE,
	OPERATION_ADD,
	OPERATION_SUBTRACT,
	OPERATION_MULTIPLY,
	OPERATION_DIVIDE,
	OPERATION_REMAINDER,
	OPERATION_AND,
	OPERATION_OR,
	OPERATION_XOR,
	OPERATION_NOT,
	OPERATION_SHIFT_LEFT,
	OPERATION_SHIFT_RIGHT,
};

#define CHEAT_REGISTERS 256

/* An array's address, the size of a record, a record's number from 1, and ELEMENT_READY. */
#define ELEMENT_REGISTERS 4
#define ELEMENT_READY	  0xd0d0

struct operand {
	enum operand_kind {
		OPERAND_NUMBER,
		OPERAND_REGISTER,
		OPERAND_MEMORY,	 /* at @number */
		OPERAND_POINTER, /* the memory @number bytes behind where the register points */
		OPERAND_ELEMENT, /* the same in a record, which the registers from @index name */
	} kind;
	uint8_t index; /* of the register */
	uint32_t number;
};

/* Of a CODE_FIND. Its pattern is in the two rows behind its first, and the new bytes follow. */
#define PATTERN_BYTES 16
#define PATTERN_ROWS  2

struct code {
	enum code_kind kind;
	enum relation relation;
	uint32_t size; /* of the value: 1, 2 or 4 */
	uint32_t address, value;
	uint32_t count, source;
	int32_t step;
	uint32_t value_step;
	const uint8_t *data;
	uint32_t old, min, max, above;
	enum operation operation;
	struct operand target, left, right;

	bool once;	     /* only in the cheat's first frame */
	bool off_by_default; /* in the cart's own menu */
	const struct row *rows;
	uint32_t row_count;
};

/* A decoded cheat. */
struct codes {
	enum family family;
	struct rows rows; /* decrypted */
	uint8_t *bytes;	  /* the same, six for each */
	struct code *at;
	uint32_t count;
};

/* Such as "gameshark". */
const char *family_name(enum family family);

/* The console that the family's codes are for. */
const struct machine *family_machine(enum family family);

/* The family of all codes for @machine, or FAMILY_ANY if it has several. */
enum family family_of_machine(const struct machine *machine);

/*
 * Returns 0, and then codes_free() must follow; or -ENOMEM; or, with @error filled in, -ENOTUNIQ
 * if the rows fit more than one family, and -EINVAL if they fit none.
 */
int codes_decode(const struct rows *rows, enum family family, struct codes *codes,
		 struct format_error *error);
void codes_free(struct codes *codes);

/*
 * Adds to @rows those of @family that do exactly the same. Returns 0, -ENOMEM, or
 * -EINVAL with @error if there are none. The caller frees them in any case.
 */
int codes_encode(const struct codes *codes, enum family family, struct rows *rows,
		 struct format_error *error);

/*
 * Fills the empty @rows with the codes that keep writing @value, of @size bytes, to @address.
 * Returns 0 or -ENOMEM; or, with @error, -ENOTSUP if the console has no codes and -ERANGE if they
 * cannot reach @address. The caller frees @rows in any case.
 */
int codes_make_write(const struct machine *machine, uint32_t address, uint32_t size, uint32_t value,
		     struct rows *rows, struct format_error *error);

/* Whether all that the codes do is done in their first frame. */
bool codes_run_only_once(const struct codes *codes);

#define CODE_WORDS_SIZE 200

const char *code_explain(const struct code *code, char words[CODE_WORDS_SIZE]);

/* Gives write number @index of a CODE_WRITE, CODE_SLIDE or CODE_BYTES. False after the last. */
bool code_nth_write(const struct code *code, uint32_t index, struct code *write);

#endif
