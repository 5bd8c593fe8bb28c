// SPDX-License-Identifier: LGPL-2.1-or-later
/* Text as people paste it: a title, above its rows or beside the first, and anything between. */
#include <string.h>

#include "formats/cheat/list/reader.h"

struct reader {
	struct cheat_list *list;
	struct format_error *error;
	uint32_t line;
	bool double_spaced;

	const char *game;
	const char *title; /* that no row has followed yet */
	uint32_t title_line;
	bool quoted;	     /* that title was in quotes */
	struct cheat *cheat; /* that the next row joins */
	bool has_title;	     /* it has a title before its rows */
};

/* Some pages put an empty line behind every line, where it means nothing. */
static bool is_double_spaced(const char *text)
{
	bool filled = false, was_filled = false;

	for (; *text; text++) {
		if (*text == '\n') {
			was_filled = filled;
			filled = false;
		} else if (*text != ' ') {
			filled = true;
		}
		if (filled && was_filled)
			return false;
	}

	return true;
}

/* Without the brackets, bullets and leaders around it. */
static char *undecorate(char *title)
{
	size_t len = strlen(title);

	while (len && strchr(" :=-$|,;", title[len - 1]))
		title[--len] = 0;
	while (len > 1 && !strcmp(title + len - 2, ".."))
		for (; len && strchr(". ", title[len - 1]); len--)
			title[len - 1] = 0;

	if (*title == '[' && strchr(title, ']') == title + len - 1) {
		title[len - 1] = 0;
		title += title[1] == '*' ? 2 : 1;
	}

	return title + strspn(title, "-*=| ");
}

/* A quoted line names a game, unless rows follow it. A rule of dashes is no title. */
static void take_title(struct reader *r, char *line)
{
	size_t len;

	line = undecorate(line);
	len = strlen(line);
	if (!len) {
		r->cheat = NULL;
		return;
	}

	if (r->title && r->quoted)
		r->game = r->title;

	r->quoted = len > 2 && *line == '"' && strchr(line + 1, '"') == line + len - 1;
	if (r->quoted) {
		line[len - 1] = 0;
		line++;
	}
	r->title = line;
	r->title_line = r->line;
}

static int begin_cheat(struct reader *r, const char *words)
{
	const char *title = r->title;

	r->title = NULL;
	r->has_title = title != NULL;
	if (title)
		return cheat_list_add(r->list, title, r->game, r->title_line, &r->cheat, r->error);

	return cheat_list_add(r->list, words, r->game, r->line, &r->cheat, r->error);
}

/* Words behind a row are a remark if the cheat has a title, and else the title of a new one. */
static int take_rows(struct reader *r, const char *text)
{
	struct format_error fault;
	struct rows rows = { 0 };
	const char *words = "";
	int row_err = rows_parse(&rows, text, r->line, &words, &fault), err = 0;

	if (cheat_is_comment(words) || strchr("([", *words))
		words = "";
	if (r->title || !r->cheat || (*words && !r->has_title))
		err = begin_cheat(r, words);

	for (uint32_t i = 0; !err && !row_err && i < rows.count; i++)
		row_err = rows_add(&r->cheat->rows, &rows.at[i], &fault);
	rows_free(&rows);
	if (err)
		return err;

	return cheat_note_fault(r->cheat, row_err, &fault);
}

/* "#1 Driver" and "# of lives" are titles. "#800A4C52 0063" is a row in a comment. */
static bool is_numbered(const char *line)
{
	return !strncasecmp(line, "# of ", 5) ||
	       (*line == '#' && line[1] >= '0' && line[1] <= '9' && !rows_begin(line));
}

static int take_line(struct reader *r, char *line)
{
	const char *rows;

	if (!*line && !r->has_title && !r->double_spaced)
		r->cheat = NULL;
	if (!*line || (cheat_is_comment(line) && !is_numbered(line)))
		return 0;
	if (rows_begin(line))
		return take_rows(r, line);

	rows = rows_after_title(line);
	if (rows) {
		char *cut = line + (rows - line) - 1;

		/* What stands before it is a separator, or the end of its 0x. */
		if (*cut == 'x')
			cut--;
		while (cut > line && *cut & 0x80 && (uint8_t)*cut != 0xe2)
			cut--;
		*cut = 0;
	}
	take_title(r, line);

	if (rows)
		return take_rows(r, rows);

	return 0;
}

int plain_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { list, error, .double_spaced = is_double_spaced(text) };
	char *line;
	int err = 0;

	list->format = "text";
	for (r.line = 1; !err && (line = cheat_take_line(&text)); r.line++)
		err = take_line(&r, line);
	if (!err && !list->count)
		return format_refuse(error, "A list has titles, each with rows like 800A4C52 0063.",
				     "it holds no cheat codes");

	return err;
}
