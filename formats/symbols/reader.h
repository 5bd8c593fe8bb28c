/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of this folder share. All return 0, -EINVAL or -ENOMEM. */
#ifndef FORMATS_SYMBOLS_READER_H
#define FORMATS_SYMBOLS_READER_H

#include "formats/symbols/symbols.h"

/* The size of a label whose section is not known. */
#define LABEL_UNBOUNDED UINT32_MAX

/*
 * The name is up to @len bytes of @name, and @symbol's own is ignored.
 * For a label, the size is an upper limit.
 */
int symbols_add(struct symbols *symbols, const char *name, size_t len, struct symbol symbol);

/* Names the file of the lines that are added next. */
int symbols_set_file(struct symbols *symbols, const char *name, size_t len);
int symbols_add_line(struct symbols *symbols, uint32_t address, uint32_t number);

/* They fill @error for -EINVAL alone. */
int symbols_read_elf(const uint8_t *file, size_t len, struct symbols *symbols,
		     struct format_error *error);
int symbols_read_psyq(const uint8_t *file, size_t len, struct symbols *symbols,
		      struct format_error *error);
int symbols_read_map(const uint8_t *file, size_t len, struct symbols *symbols);

#endif
