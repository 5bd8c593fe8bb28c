/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cheats that are on, each as the JSON object that the commands report. */
#ifndef TOOLS_CMD_CHEAT_ACTIVE_LIST_H
#define TOOLS_CMD_CHEAT_ACTIVE_LIST_H

#include "tools/cmd/cheat/selection.h"

#define ACTIVE_NAME_SIZE (XPLORER_CHEAT_NAME_MAX + 1)

/* Opens the session, and begins a result with no cheats. */
int active_begin(struct cli *cli);

/* The caller releases the array *@active in any case. */
int active_get(struct cli *cli, json_t **active);

/* The lines of @text as a new array. */
json_t *active_json_rows(const char *text);

int active_id(const json_t *cheat);
const char *active_text(const json_t *cheat, const char *key);

/* Prints it behind @prefix, and adds it to the result. */
int active_report(struct cli *cli, const char *prefix, json_t *cheat);

/* The daemon tells cheats apart by name, so cheats of one name get their numbers added. */
const char *active_name(const struct selection *selection, const struct cheat *cheat,
			char name[ACTIVE_NAME_SIZE]);

#endif
