/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One row of a cheat as it was written, such as 800A4C52 0063, without any meaning yet. */
#ifndef FORMATS_CHEAT_ROW_H
#define FORMATS_CHEAT_ROW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "formats/error.h"

#define ROW_BYTES	6 /* of one that is not wide */
#define ROW_WORD_DIGITS 8
#define ROW_MAX_DIGITS	16
#define ROW_TEXT_SIZE	(ROW_MAX_DIGITS + 2)

/* Of one cheat. The longest block, of type 6, has 10,926. */
#define ROWS_MAX 16384

struct row {
	uint32_t word, value;
	uint32_t line;		     /* from 1; 0 if it stands in no text file */
	bool wide;		     /* the value has eight digits, not four */
	char blanks[ROW_MAX_DIGITS]; /* ?, X, Y or Z for each digit that the user supplies */
};

struct rows {
	struct row *at;
	uint32_t count, room;
};

/* The functions that return int give 0, -ENOMEM, or -EINVAL with @error filled in. */

int rows_add(struct rows *rows, const struct row *row, struct format_error *error);
int rows_copy(struct rows *to, const struct rows *from);
void rows_free(struct rows *rows);

/*
 * Adds the rows in @text. Unless @rest is NULL, other text may follow them, and *@rest then points
 * to that text or to the end.
 */
int rows_parse(struct rows *rows, const char *text, uint32_t line, const char **rest,
	       struct format_error *error);

/* Whether @text begins with a row, even a mistyped one. */
bool rows_begin(const char *text);

/* Where the rows begin that follow a title on its line, or NULL. */
const char *rows_after_title(const char *text);

/* One row a line. Returns a string that the caller frees, or NULL. */
char *rows_format(const struct rows *rows);

bool rows_have_blanks(const struct rows *rows);

/* Takes one of @values for each letter that marks blanks, or else for each run of them. */
int rows_fill(struct rows *rows, const uint32_t *values, size_t count, struct format_error *error);

bool row_has_blanks(const struct row *row);
const char *row_format(const struct row *row, char text[ROW_TEXT_SIZE]);
void row_to_bytes(const struct row *row, uint8_t bytes[ROW_BYTES]);
void row_from_bytes(struct row *row, const uint8_t bytes[ROW_BYTES]);

/* Fills @error with the row's line and text, and then @why. Returns -EINVAL. */
int row_refuse(const struct row *row, struct format_error *error, const char *next,
	       const char *why);

/* Its first hex digit. */
static inline unsigned int row_type(const struct row *row)
{
	return row->word >> 28;
}

static inline unsigned int row_digits(const struct row *row)
{
	if (row->wide)
		return 16;
	return 12;
}

#endif
