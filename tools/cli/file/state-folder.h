/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tool keeps for its user: $XDG_STATE_HOME/xplorer, or else ~/.local/state/xplorer. */
#ifndef TOOLS_CLI_FILE_STATE_FOLDER_H
#define TOOLS_CLI_FILE_STATE_FOLDER_H

#include "tools/cli/cli.h"

/* Makes @folder there, if need be. On success the caller frees *@path. */
int state_folder(struct cli *cli, const char *folder, char **path);

/*
 * Stores a new file, such as @folder/2026-03-01-184500-slot1.mcd for the @label "slot1" and the
 * @suffix ".mcd". It is whole and on the disk when this returns, and never takes another's place.
 * @label may be any text. On success the caller frees *@path.
 */
int state_keep(struct cli *cli, const char *folder, const char *label, const char *suffix,
	       const void *data, size_t len, char **path);

#endif
