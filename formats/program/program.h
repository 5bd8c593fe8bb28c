/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Programs: a file in, what to put into the console's memory out. */
#ifndef FORMATS_PROGRAM_PROGRAM_H
#define FORMATS_PROGRAM_PROGRAM_H

#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"
#include "formats/machine/machine.h"
#include "formats/machine/psx-memory.h"

/* The largest file. A program is 8 MB at most; the rest is room for an ELF's debug sections. */
#define PROGRAM_FILE_MAX (256u << 20)

/* An N64 ROM is one segment, big-endian, where the console sees its cartridge. */
#define PROGRAM_N64_ROM_ADDRESS 0xb0000000u

struct program_segment {
	uint32_t address; /* from a PlayStation file, in 80000000h..807FFFFFh */
	uint32_t size;
	const uint8_t *data; /* NULL: fill with zeros */
};

struct program {
	const char *format; /* "ps-x exe", "elf", "cpe", "ecoff", "coff", "binary", or a ROM's */
	/* As in the file: entry and sp may be in KUSEG or KSEG1, and sp in a mirror of RAM. */
	uint32_t entry, gp, sp;
	/* Sorted, and none overlap. Two are adjacent only if one is data and the other zeros. */
	size_t count;
	struct program_segment *segments;
	/* Why it may not work. The cause is empty if there is no such doubt. */
	struct format_error warning;

	uint8_t *ram; /* private: what the segments' data points into */
};

/*
 * Detects a PlayStation format by the content. Returns 0 and a program that the caller owns and
 * that keeps no pointer into @file; or -EINVAL or -ENOMEM, with the reason in @error.
 */
int program_parse(const void *file, size_t len, struct program **out, struct format_error *error);

/*
 * The same for any console; a NULL @machine is one that this release does not know. Unless @address
 * is NULL, the file is bare code that goes there.
 */
int program_parse_for(const struct machine *machine, const uint32_t *address, const void *file,
		      size_t len, struct program **out, struct format_error *error);

/* NULL is allowed. */
void program_free(struct program *program);

#endif
