/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A search for a value in memory, with all its steps, and the file that keeps it. */
#ifndef FORMATS_SEARCH_SEARCH_H
#define FORMATS_SEARCH_SEARCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"
#include "formats/machine/machine.h"

#define SEARCH_MAGIC "XPLRFIND"

#define SEARCH_MAX_LEN	 (8u << 20)
#define SEARCH_MAX_STEPS 1000
#define SEARCH_MAX_FILE	 (256u << 20)

/* These numbers are stored. Values are unsigned, and differences wrap around. */
enum search_test {
	SEARCH_UNCHANGED = 0,
	SEARCH_CHANGED = 1,
	SEARCH_RISEN = 2,
	SEARCH_FALLEN = 3,
	SEARCH_EQUAL = 4, /* this and the rest have an operand */
	SEARCH_GREATER = 5,
	SEARCH_LESS = 6,
	SEARCH_DIFFERENCE = 7, /* the new value minus the old */
	SEARCH_BYTES = 8,
};

#define SEARCH_MAX_BYTES 256

struct search_filter {
	enum search_test test;
	uint32_t operand;
	uint32_t spread;      /* SEARCH_EQUAL and SEARCH_DIFFERENCE allow this much more */
	const uint8_t *bytes; /* that SEARCH_BYTES looks for */
	uint32_t len;
};

struct search {
	const struct machine *machine;
	uint32_t size; /* of a value: 1, 2 or 4 */
	uint32_t address, len;
	uint8_t *image; /* the range as it was last read; only the hits are sure to be fresh */

	uint32_t step_count;
	uint8_t *steps; /* as stored */
	size_t steps_len;

	uint32_t *hits; /* offsets, rising */
	uint32_t hit_count;
};

/*
 * Those that return int give 0, -ENOMEM, or -EINVAL with @error filled in. Call search_free() after
 * search_begin() and search_load(), also if they fail. A step that fails changes nothing.
 */

/* Whether a range of @len bytes can be searched for values of @size bytes. */
bool search_shape_is_valid(uint32_t size, size_t len);

/* Every aligned place is a hit. The caller fills the image. */
int search_begin(struct search *search, const struct machine *machine, uint32_t size,
		 uint32_t address, uint32_t len);
int search_load(struct search *search, const uint8_t *file, size_t len, struct format_error *error);
void search_free(struct search *search);

/* Returns the file, which the caller frees, or NULL. */
uint8_t *search_save(const struct search *search, size_t *len);

/* Keeps the hits that pass the test. @fresh is a copy of the image with the hits read again. */
int search_narrow(struct search *search, const uint8_t *fresh, const struct search_filter *filter,
		  struct format_error *error);
int search_undo(struct search *search, struct format_error *error);

/* Of hit number @index, from 0. */
uint32_t search_value(const struct search *search, uint32_t index);

/* One read. A @sparse one has gaps between its hits: fetch only the blocks that changed. */
struct search_span {
	uint32_t offset, len;
	bool sparse;
};

/* The read that starts with hit number *@next. Moves *@next past the hits that it covers. */
struct search_span search_next_span(const struct search *search, const struct search_filter *filter,
				    uint32_t *next, bool helper);

#endif
