/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What get, backup and convert share: writing a card, or one of its saves, to a file. */
#ifndef TOOLS_CMD_MEMCARD_EXPORT_H
#define TOOLS_CMD_MEMCARD_EXPORT_H

#include "tools/cli/file/output-file.h"
#include "tools/cmd/memcard/location.h"

struct export
{
	struct location *location;
	const char *path;
	const struct volume_format *format;
	struct output output, icon;

	struct volume_save save;
	size_t len; /* of what was written */
};

/* Calls @work with an empty export, and then closes what that has opened in it. */
int export_run(struct cli *cli, int (*work)(struct cli *cli, struct export *export));

/*
 * Opens the command's first CARD.
 * export->path, if there is one, tells which part of it is meant.
 */
int export_open(struct cli *cli, struct export *export, unsigned int flags);

/* Takes export->save, which has been fetched, and begins the result. */
int export_take_save(struct cli *cli, struct export *export, const struct volume_entry *entry);

/* Each keeps the file that it replaces, writes the output, and adds to the result. */
int export_write_save(struct cli *cli, struct export *export);
int export_write_card(struct cli *cli, struct export *export);

#endif
