/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What get, backup and convert share: writing a card, or one of its saves, to a file. */
#ifndef TOOLS_CMD_MEMCARD_EXPORT_H
#define TOOLS_CMD_MEMCARD_EXPORT_H

#include "tools/cli/output-file.h"
#include "tools/cmd/memcard/location.h"

struct export
{
	struct location *location;
	const char *path;
	enum card_format_id format;
	struct output output, icon;

	struct save save;
	struct card_file file;
	uint8_t bytes[CARD_FILE_MAX];
	size_t len; /* of what was written */
};

/* Calls @work with an empty export, and then closes what that has opened in it. */
int export_run(struct cli *cli, int (*work)(struct cli *cli, struct export *export));

/* Fetches export->save, and begins the result. */
int export_take_save(struct cli *cli, struct export *export, const struct card_entry *entry);

/* Each keeps the file that it replaces, writes the output, and adds to the result. */
int export_write_save(struct cli *cli, struct export *export);
int export_write(struct cli *cli, struct export *export, size_t len);

#endif
