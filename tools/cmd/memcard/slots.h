/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The slots of each console, by number and by name. */
#ifndef TOOLS_CMD_MEMCARD_SLOTS_H
#define TOOLS_CMD_MEMCARD_SLOTS_H

#include "formats/volume/volume.h"
#include "tools/cli/cli.h"

struct slot {
	enum xplorer_console console;
	unsigned int number; /* the library's */
	const char *name;    /* also of its part in a file, and of its backups */
	const char *title;   /* for messages */
	const struct volume_kind *kind;
};

/* The first slot of that name, on any console, or NULL. */
const struct slot *slot_by_name(const char *name);

/* Whether @word is 1, 2, or a slot's name that no file has. */
bool slot_is_meant(const char *word);

bool slot_is_number(const char *word);

/*
 * The same as slot_is_meant(), for a card that would be made if it were a missing file. Scripts
 * make files of any name, so a name means a slot only if the cart's console has it.
 */
bool slot_is_target(struct cli *cli, const char *word);

/* Connects, and finds the slot of the cart's console that @word means. */
int slot_find(struct cli *cli, const char *word, const struct slot **found);

#endif
