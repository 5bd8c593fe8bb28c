/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A program's names and source lines: from an ELF file, a Psy-Q .SYM, or a linker's map. */
#ifndef FORMATS_SYMBOLS_SYMBOLS_H
#define FORMATS_SYMBOLS_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

struct symbol {
	char *name;
	uint32_t address;
	uint32_t size; /* of a label: up to the next symbol */
	bool is_label; /* the file gives it no size */
};

/* It holds from @address up to the next. */
struct source_line {
	uint32_t address;
	uint32_t number; /* 0 for code without a line */
	const char *file;
	uint32_t order; /* among those at one address, the last counts */
};

/* The first two arrays are sorted by physical address. */
struct symbols {
	struct symbol *symbols;
	uint32_t count, room;
	struct source_line *lines;
	uint32_t line_count, line_room;
	char **files;
	uint32_t file_count, file_room;
};

/*
 * Detects the format by the content, and keeps no pointer into @file. Returns 0, or -EINVAL or
 * -ENOMEM with the reason in @error. symbols_release() follows in any case.
 */
int symbols_parse(const void *file, size_t len, struct symbols *symbols,
		  struct format_error *error);
void symbols_release(struct symbols *symbols);

/* Each returns NULL if there is none. An address may be in any segment. */
const struct symbol *symbols_find(const struct symbols *symbols, const char *name);
const struct symbol *symbols_at(const struct symbols *symbols, uint32_t address);
const struct source_line *symbols_line_at(const struct symbols *symbols, uint32_t address);

#endif
