// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Text as people paste it: a title, above its rows or beside the first, and anything between. The
 * lists of ePSXe, PCSX and Caetla are such texts, with their own ways to mark a title.
 */
#include <ctype.h>
#include <string.h>

#include "formats/cheat/list/reader.h"

#define END_OF_GAME ".end"

/* A line of words that no row has followed yet. */
struct title {
	const char *text; /* NULL if there is none */
	uint32_t line;
	bool quoted;
	bool off;
};

enum titling {
	UNTITLED,
	TITLED,
	TITLED_BY_COMMENT,
};

struct reader {
	struct cheat_list *list;
	struct format_error *error;
	uint32_t line;

	bool double_spaced;
	bool hash_titles;  /* "#Name" is a title, as in ePSXe's lists */
	bool games_end;	   /* each game ends in END_OF_GAME, as in Caetla's */
	bool game_is_open; /* it has not ended yet */
	char game[CHEAT_NAME_MAX + 1];

	struct title title;
	struct title comment; /* the last one, which may turn out to be a title */
	enum family family;   /* that a comment has named for the next cheat */
	bool after_gap;	      /* an empty line has come since the last row */

	struct cheat *cheat; /* that the next row joins */
	enum titling kind;
	const char *prefix; /* the title that stood on the line of the last row, or NULL */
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

static bool is_tight_hash(const char *line)
{
	return line[0] == '#' && !strchr(" #\n", line[1]);
}

/* Enough of a line to tell whether a row begins it. */
static bool begins_with_row(const char *line)
{
	char start[40] = "";

	memcpy(start, line, strnlen(line, sizeof(start) - 1));
	start[strcspn(start, "\n")] = 0;

	return rows_begin(start);
}

/* Whether more runs of rows stand below "#Name" than below plain words, and at least two. */
static bool has_hash_titles(const char *text)
{
	size_t below_hash = 0, below_words = 0, *above = NULL;

	for (; text; text = strchr(text, '\n')) {
		text += strspn(text, " \n");
		if (is_tight_hash(text)) {
			above = &below_hash;
		} else if (cheat_is_comment(text)) {
			continue;
		} else if (!begins_with_row(text)) {
			above = &below_words;
		} else if (above) {
			++*above;
			above = NULL;
		}
	}

	return below_hash > below_words && below_hash > 1;
}

static bool is_end_of_game(const char *line)
{
	return !strncasecmp(line, END_OF_GAME, strlen(END_OF_GAME)) &&
	       strchr(" \n", line[strlen(END_OF_GAME)]);
}

/* ":SLUS-00067", above a game's cheats. */
static bool is_disc_number(const char *line)
{
	return line[0] == ':' && isalnum((uint8_t)line[1]) && !strchr(line, ' ') &&
	       strpbrk(line, "0123456789");
}

/* Below a title, such a line says more about that cheat. */
static bool is_note(const char *line)
{
	return (*line == '(' && strchr(line, ')') == strchr(line, 0) - 1) ||
	       !strncasecmp(line, "Note:", 5) || !strncasecmp(line, "Note -", 6);
}

/* Cuts @suffix off the end of @line, if it is there. */
static bool cut_suffix(char *line, const char *suffix)
{
	const size_t len = strlen(line), suffix_len = strlen(suffix);

	if (len < suffix_len || strcasecmp(line + len - suffix_len, suffix) != 0)
		return false;

	line[len - suffix_len] = 0;

	return true;
}

/* Returns what stands between @open and @close if they enclose all of @line, or else NULL. */
static char *cut_literal(char *line, const char *open, const char *close)
{
	if (strncmp(line, open, strlen(open)) != 0 || !cut_suffix(line + strlen(open), close))
		return NULL;

	return line + strlen(open);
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
		title++;
	}

	return title + strspn(title, "-*=| ");
}

bool plain_is_safe_title(const char *name)
{
	char copy[CHEAT_NAME_MAX + 1] = "";

	strncat(copy, name, CHEAT_NAME_MAX);
	if (!isalnum((uint8_t)*name) && !(*name & 0x80))
		return false;
	if (strchr(name, '=') || is_note(name) || cheat_is_other_format(name))
		return false;
	if (rows_begin(name) || rows_after_title(name) || cut_suffix(copy, OFF_FLAG))
		return false;

	return !strcmp(undecorate(copy), name);
}

static void set_game(struct reader *r, const char *name)
{
	cheat_clean_name(r->game, name);
	r->game_is_open = true;
}

/* The title that waits turns out to have no rows. It is a game's, a heading, or prose. */
static void drop_title(struct reader *r)
{
	const struct title *title = &r->title;

	if (!title->text)
		return;

	if (title->quoted && !title->off && !(r->games_end && r->game_is_open))
		set_game(r, title->text);
	else if (!title->quoted)
		cheat_list_pass_over(r->list, title->text, title->line);
	r->title.text = NULL;
}

/* A rule of dashes is no title, but it ends a cheat. */
static void take_title(struct reader *r, char *line, bool off)
{
	struct title title = { .line = r->line, .off = off };
	size_t len;

	line = undecorate(line);
	len = strlen(line);
	if (!len) {
		r->cheat = NULL;
		return;
	}

	title.quoted = len > 2 && *line == '"' && strchr(line + 1, '"') == line + len - 1;
	if (title.quoted) {
		line[len - 1] = 0;
		line++;
	}
	title.text = line;

	drop_title(r);
	r->title = title;
	r->comment.text = NULL;
}

static int begin_cheat(struct reader *r, const struct title *title, enum titling kind)
{
	const int err = cheat_list_add(r->list, title->text, cheat_game_or_null(r->game),
				       title->line, &r->cheat, r->error);

	if (err)
		return err;

	r->cheat->off_by_default = title->off;
	r->cheat->family = r->family;
	r->family = FAMILY_ANY;
	r->kind = kind;
	r->title.text = NULL;

	return 0;
}

static bool ends_in_condition(const struct cheat *cheat)
{
	const struct rows *rows = &cheat->rows;

	return rows->count && (row_type(&rows->at[rows->count - 1]) == 0xd ||
			       row_type(&rows->at[rows->count - 1]) == 0xe);
}

/* For a comment that stands right above a row, where no title does. */
static bool is_comment_a_title(const struct reader *r)
{
	if (!r->cheat)
		return true;
	if (r->kind == TITLED_BY_COMMENT)
		return !ends_in_condition(r->cheat);

	return r->after_gap && is_tight_hash(r->comment.text);
}

/* Begins a cheat if the row that comes now is the first of one. @words stand behind that row. */
static int begin_cheat_if_due(struct reader *r, const char *words)
{
	struct title title = { words, .line = r->line };

	if (r->title.text)
		return begin_cheat(r, &r->title, TITLED);

	if (!*words && r->comment.text && is_comment_a_title(r)) {
		title = r->comment;
		title.text += strspn(title.text, "#;/ ");
		return begin_cheat(r, &title, TITLED_BY_COMMENT);
	}
	if (!r->cheat || (*words && r->kind == UNTITLED))
		return begin_cheat(r, &title, UNTITLED);

	return 0;
}

/* Words behind a row are a remark if the cheat has a title, and else the title of a new one. */
static int take_rows(struct reader *r, const char *text)
{
	struct format_error fault;
	struct rows rows = { 0 };
	const char *words = "";
	int row_err = rows_parse(&rows, text, r->line, &words, &fault), err;

	if (cheat_is_comment(words) || strchr("([", *words))
		words = "";
	err = begin_cheat_if_due(r, words);
	r->comment.text = NULL;
	r->after_gap = false;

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
	       (*line == '#' && isdigit((uint8_t)line[1]) && !rows_begin(line));
}

/* "#99999999 Gold" and "#3008 01B8 0000 (version 2)" are not. */
static bool is_row_in_comment(const char *line)
{
	return rows_begin(line) && !line[strspn(line, "# 0123456789ABCDEFabcdef?")];
}

static bool take_family(struct reader *r, const char *line)
{
	if (strncmp(line, FAMILY_COMMENT, strlen(FAMILY_COMMENT)) != 0)
		return false;

	for (enum family family = FAMILY_XPLORER; family < FAMILY_COUNT; family++) {
		if (strcmp(line + strlen(FAMILY_COMMENT), family_name(family)) != 0)
			continue;

		if (!r->title.text && r->cheat && !r->cheat->rows.count)
			r->cheat->family = family;
		else
			r->family = family;
		return true;
	}

	return false;
}

static void take_comment(struct reader *r, const char *line)
{
	const char *words = line + strspn(line, "#;/-=*_ ");

	if (take_family(r, line) || !*words || rows_begin(line))
		return;

	r->comment = (struct title){ line, .line = r->line };
}

static void take_hash_title(struct reader *r, const char *line)
{
	drop_title(r);
	r->title = (struct title){ line + 1, .line = r->line };
}

/* It is a cheat even if no row follows. */
static int take_literal_title(struct reader *r, const char *name, bool off)
{
	const struct title title = { name, r->line, .off = off };

	drop_title(r);
	r->comment.text = NULL;

	return begin_cheat(r, &title, TITLED);
}

/* The same words before two rows in a row are a format's keyword, and no title. */
static int check_prefix(struct reader *r, const char *prefix)
{
	if (r->prefix && prefix && !strcmp(r->prefix, prefix))
		return format_refuse(
			r->error, "Put each title on a line of its own, with its rows below it.",
			"its format is not known: '%.30s' stands before the rows of line %u "
			"and before those above",
			prefix, r->line);

	r->prefix = prefix;

	return 0;
}

static int take_title_and_rows(struct reader *r, char *line, const char *rows)
{
	char *cut = line + (rows - line) - 1;
	int err;

	/* What stands before the rows is a separator, or the end of their 0x. */
	if (*cut == 'x')
		cut--;
	while (cut > line && *cut & 0x80 && (uint8_t)*cut != 0xe2)
		cut--;
	*cut = 0;

	take_title(r, line, false);
	err = check_prefix(r, r->title.text);
	if (err)
		return err;

	return take_rows(r, rows);
}

static int take_words(struct reader *r, char *line)
{
	const bool off = cut_suffix(line, " " OFF_FLAG);
	const char *name, *rows;

	line = cheat_trim(line);
	name = cut_literal(line, "\"" LITERAL_OPEN, "]\"");
	if (name) {
		drop_title(r);
		set_game(r, name);
		return 0;
	}

	name = cut_literal(line, LITERAL_OPEN, "]");
	if (name)
		return take_literal_title(r, name, off);
	if (!off && rows_begin(line)) {
		r->prefix = NULL;
		return take_rows(r, line);
	}

	if (off)
		rows = NULL;
	else
		rows = rows_after_title(line);
	if (rows)
		return take_title_and_rows(r, line, rows);

	if (!r->title.text || r->title.quoted || !is_note(line))
		take_title(r, line, off);

	return 0;
}

static void take_gap(struct reader *r)
{
	if (r->double_spaced)
		return;

	r->after_gap = true;
	r->comment.text = NULL;
	if (r->kind != TITLED)
		r->cheat = NULL;
}

static int take_line(struct reader *r, char *line)
{
	if (!*line) {
		take_gap(r);
	} else if (r->hash_titles && is_tight_hash(line) && !is_row_in_comment(line)) {
		take_hash_title(r, line);
	} else if (cheat_is_comment(line) && !is_numbered(line)) {
		take_comment(r, line);
	} else if (is_end_of_game(line)) {
		drop_title(r);
		r->game_is_open = false;
		r->cheat = NULL;
	} else if (is_disc_number(line) && !rows_begin(line)) {
		drop_title(r);
		set_game(r, line + 1);
		r->cheat = NULL;
	} else {
		return take_words(r, line);
	}

	return 0;
}

int plain_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { list, error, .double_spaced = is_double_spaced(text),
			    .hash_titles = has_hash_titles(text),
			    .games_end = cheat_has_line(text, is_end_of_game) };
	char *line;
	int err = 0;

	for (r.line = 1; !err && (line = cheat_take_line(&text)); r.line++)
		err = take_line(&r, line);
	if (err)
		return err;

	drop_title(&r);
	if (!list->count)
		return format_refuse(error, "A list has titles, each with rows like 800A4C52 0063.",
				     "it holds no cheat codes");

	return 0;
}
