// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * CWCheat's database, for PlayStation games on a PSP. Each line has a tag: _S a disc's number, _G
 * its game, _C0 or _C1 a cheat, and _L a GameShark's row.
 */
#include <string.h>

#include "formats/cheat/list/reader.h"

struct reader {
	struct cheat_list *list;
	struct format_error *error;
	uint32_t line;
	char game[CHEAT_NAME_MAX + 1];
	struct cheat *cheat;
};

static bool has_tag(const char *line, char tag)
{
	return line[0] == '_' && (line[1] == tag || line[1] == tag - 'A' + 'a');
}

static bool is_row(const char *line)
{
	return has_tag(line, 'L') && line[2] == ' ';
}

bool cwcheat_is_list(const char *text)
{
	return cheat_has_line(text, is_row);
}

static int begin_cheat(struct reader *r, const char *name)
{
	return cheat_list_add(r->list, name, cheat_game_or_null(r->game), r->line, &r->cheat,
			      r->error);
}

/* The rows of a PSP's own games are wide, and some would pass for a GameShark's. */
static int take_row(struct reader *r, const char *text)
{
	struct rows *rows = &r->cheat->rows;
	struct format_error fault;
	const char *remark;
	int err = rows_parse(rows, text, r->line, &remark, &fault);

	if (!err && rows->count && rows->at[rows->count - 1].wide)
		err = row_refuse(&rows->at[rows->count - 1], &fault,
				 "The list for PlayStation games is cheatpops.db.",
				 "is a code for a PSP game");

	return cheat_note_fault(r->cheat, err, &fault);
}

static int take_line(struct reader *r, const char *line)
{
	int err = 0;

	if (has_tag(line, 'S') || has_tag(line, 'G')) {
		cheat_clean_name(r->game, line + 2);
		r->cheat = NULL;
	} else if (has_tag(line, 'C')) {
		err = begin_cheat(r, line + 2 + strspn(line + 2, "0123456789"));
	} else if (r->cheat && is_row(line)) {
		err = take_row(r, line + 2);
	} else if (r->cheat && rows_begin(line) && !cheat_is_comment(line)) {
		err = take_row(r, line);
	} else {
		cheat_list_pass_over(r->list, line, r->line);
	}

	return err;
}

int cwcheat_read(char *text, struct cheat_list *list, struct format_error *error)
{
	struct reader r = { list, .error = error };
	char *line;
	int err = 0;

	list->family = FAMILY_GAMESHARK;
	for (r.line = 1; !err && (line = cheat_take_line(&text)); r.line++)
		err = take_line(&r, line);

	return err;
}
