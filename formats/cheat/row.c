// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/cheat/row.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/array.h"
#include "formats/wording.h"

int rows_add(struct rows *rows, const struct row *row, struct format_error *error)
{
	struct row *at;

	if (rows->count == ROWS_MAX)
		return format_refuse(error, "Split it, with a title for each part.",
				     "it has more than the limit of %d rows", ROWS_MAX);

	at = array_make_room(rows->at, sizeof(*at), rows->count, &rows->room);
	if (!at)
		return -ENOMEM;

	rows->at = at;
	rows->at[rows->count++] = *row;

	return 0;
}

int rows_copy(struct rows *to, const struct rows *from)
{
	*to = (struct rows){ calloc(from->count + 1, sizeof(*to->at)), 0, from->count + 1 };
	if (!to->at)
		return -ENOMEM;

	for (; to->count < from->count; to->count++)
		to->at[to->count] = from->at[to->count];

	return 0;
}

void rows_free(struct rows *rows)
{
	free(rows->at);
	*rows = (struct rows){ 0 };
}

const char *row_format(const struct row *row, char text[ROW_TEXT_SIZE])
{
	snprintf(text, ROW_TEXT_SIZE, "%08X %0*X", row->word,
		 (int)row_digits(row) - ROW_WORD_DIGITS, row->value);
	for (unsigned int i = 0; i < row_digits(row); i++) {
		if (row->blanks[i] && i < ROW_WORD_DIGITS)
			text[i] = row->blanks[i];
		else if (row->blanks[i])
			text[i + 1] = row->blanks[i]; /* behind the space */
	}

	return text;
}

char *rows_format(const struct rows *rows)
{
	char *text = calloc(rows->count + 1, ROW_TEXT_SIZE), *end = text;

	for (uint32_t i = 0; text && i < rows->count; i++) {
		end += strlen(row_format(&rows->at[i], end));
		*end++ = '\n';
	}

	return text;
}

void row_to_bytes(const struct row *row, uint8_t bytes[ROW_BYTES])
{
	for (int i = 0; i < 4; i++)
		bytes[i] = row->word >> (24 - 8 * i);
	bytes[4] = row->value >> 8;
	bytes[5] = row->value;
}

void row_from_bytes(struct row *row, const uint8_t bytes[ROW_BYTES])
{
	row->word = (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
	row->value = bytes[4] << 8 | bytes[5];
}

int row_refuse(const struct row *row, struct format_error *error, const char *next, const char *why)
{
	char text[ROW_TEXT_SIZE];

	if (row->line)
		return format_refuse(error, next, "line %u: %s %s", row->line,
				     row_format(row, text), why);

	return format_refuse(error, next, "%s %s", row_format(row, text), why);
}

bool row_has_blanks(const struct row *row)
{
	static const char none[ROW_MAX_DIGITS];

	return memcmp(row->blanks, none, sizeof(none)) != 0;
}

bool rows_have_blanks(const struct rows *rows)
{
	for (uint32_t i = 0; i < rows->count; i++)
		if (row_has_blanks(&rows->at[i]))
			return true;

	return false;
}

/* The digits @start to @end of a row's word or of its value, all marked by one letter. */
struct blank {
	uint32_t row;
	unsigned int start, end;
	char letter;
};

/* Moves @blank to the next one. A zeroed @blank stands before the first. */
static bool next_blank(const struct rows *rows, struct blank *blank)
{
	for (; blank->row < rows->count; blank->row++, blank->end = 0) {
		const char *blanks = rows->at[blank->row].blanks;

		while (blank->end < ROW_MAX_DIGITS && !blanks[blank->end])
			blank->end++;
		if (blank->end == ROW_MAX_DIGITS)
			continue;

		blank->start = blank->end++;
		blank->letter = blanks[blank->start];
		while (blank->end % ROW_WORD_DIGITS && blanks[blank->end] == blank->letter)
			blank->end++;
		return true;
	}

	return false;
}

static int fill_blank(struct row *row, const struct blank *blank, uint32_t value,
		      struct format_error *error)
{
	const unsigned int digits = blank->end - blank->start;
	char why[64];

	if ((uint64_t)value >> 4 * digits) {
		snprintf(why, sizeof(why), "has room for %u digit%s, not for %X", digits,
			 plural_s(digits), value);
		return row_refuse(row, error, "Give a smaller value. It is hex.", why);
	}

	if (blank->start < ROW_WORD_DIGITS)
		row->word |= value << 4 * (ROW_WORD_DIGITS - blank->end);
	else
		row->value |= value << 4 * (row_digits(row) - blank->end);
	memset(row->blanks + blank->start, 0, digits);

	return 0;
}

int rows_fill(struct rows *rows, const uint32_t *values, size_t count, struct format_error *error)
{
	char letters[sizeof("?XYZ")] = "";
	struct blank blank = { 0 };
	size_t runs = 0, run = 0;
	int err = 0;

	for (; next_blank(rows, &blank); runs++)
		if (!strchr(letters, blank.letter))
			letters[strlen(letters)] = blank.letter;
	if (count != strlen(letters) && count != runs)
		return format_refuse(error, "Give a value for each letter, or for each blank.",
				     "%zu value%s cannot fill %zu blank%s marked %s", count,
				     plural_s(count), runs, plural_s(runs), letters);

	for (blank = (struct blank){ 0 }; !err && next_blank(rows, &blank); run++) {
		size_t index = run;

		if (count != runs)
			index = strchr(letters, blank.letter) - letters;
		err = fill_blank(&rows->at[blank.row], &blank, values[index], error);
	}

	return err;
}
