/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cheats that a command line names: FILE [NAME]..., or the rows of one cheat. */
#ifndef TOOLS_CMD_CHEAT_SELECTION_H
#define TOOLS_CMD_CHEAT_SELECTION_H

#include "formats/cheat/list/list.h"
#include "tools/cli/command.h"

#define SELECTION_ARGS	  "CHEATS"
#define SELECTION_HELP	  "CHEATS is FILE [NAME]..., or the rows of one cheat.\n"
#define SELECTION_OPTIONS (OPTION(FAMILY) | OPTION(GAME) | OPTION(VALUE))

struct selection {
	struct cheat_list list;
	const char *file;  /* NULL for rows on the command line */
	bool whole_game;   /* --game is the whole name of one */
	bool *chosen;	   /* for each cheat */
	size_t count;	   /* of those */
	bool *shares_name; /* with another of the list, for each cheat; NULL unless @strict */
};

/*
 * Chooses the cheats that match a NAME, or all without one, and fills their blanks from --value.
 * With @strict a NAME must match just one. selection_close() follows in any case.
 */
int selection_open(struct cli *cli, bool strict, struct selection *selection);
void selection_close(struct selection *selection);

/* The chosen cheat behind @cheat, the first for NULL, or NULL at the end. */
struct cheat *selection_next(const struct selection *selection, const struct cheat *cheat);

/* For a loop over many cheats. After Ctrl-C it fails the command, and returns true. */
bool selection_is_cancelled(struct cli *cli);

/* From 1, as `cheat ls` shows it. */
size_t selection_number(const struct selection *selection, const struct cheat *cheat);

/* Whether the arguments are rows, and not the name of a file. */
bool selection_has_rows(const struct cli *cli);

/* Turns what a function of formats/cheat/ returned into 0 or the library's error. */
int selection_error(int err);

/* Fails with the cheat's name. If the command has failed already, it prints this one at once. */
int selection_fail(struct cli *cli, const struct selection *selection, const struct cheat *cheat,
		   int error, const struct format_error *why);

/* Each returns a new value, or NULL when memory runs out. */
json_t *selection_json_rows(const struct row *rows, uint32_t count);
/* With "number", "name", "game", "line", and "error", "message" and "hint": null without @error. */
json_t *selection_json_cheat(const struct selection *selection, const struct cheat *cheat,
			     int error, const struct format_error *why);

/* Makes the result an object with "format", "unread_count" and "cheats", and returns the last. */
json_t *selection_json_begin(struct cli *cli, const struct selection *selection);

int arg_family(struct cli *cli, const char *name, const char *text, enum family *family);

extern const struct command cheat_ls, cheat_explain;
extern const struct command cheat_decrypt, cheat_encrypt, cheat_convert;
extern const struct command cheat_on, cheat_off, cheat_active, cheat_save;

#endif
