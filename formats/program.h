/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* PlayStation programs: a PS-X EXE, ELF or CPE file in, what to put into RAM out. */
#ifndef FORMATS_PROGRAM_H
#define FORMATS_PROGRAM_H

#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

/* The largest file. A program is 2 MB at most; the rest is room for an ELF's debug sections. */
#define PROGRAM_FILE_MAX (256u << 20)

/* The stack of a program that names none: what the BIOS gives a disc without SYSTEM.CNF. */
#define PROGRAM_DEFAULT_SP 0x801fff00u

struct program_segment {
	uint32_t address; /* in 80000000h..801FFFFFh */
	uint32_t size;
	const uint8_t *data; /* NULL: fill with zeros */
};

struct program {
	const char *format; /* "ps-x exe", "elf" or "cpe" */
	/* As in the file: entry and sp may be in KUSEG or KSEG1, and sp in a mirror of RAM. */
	uint32_t entry, gp, sp;
	/* Sorted and apart. Two touch only where one is data and the other zeros. */
	size_t count;
	struct program_segment *segments;

	uint8_t *ram; /* private: what the segments' data points into */
};

/*
 * Tells the format by the content. Returns 0 and a program that the caller owns and that keeps no
 * pointer into @file; or -EINVAL or -ENOMEM, with the reason in @error.
 */
int program_parse(const void *file, size_t len, struct program **out, struct format_error *error);

/* NULL is allowed. */
void program_free(struct program *program);

#endif
