/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Copies, in the state folder, of what a command is about to destroy. */
#ifndef TOOLS_CLI_FILE_BACKUP_H
#define TOOLS_CLI_FILE_BACKUP_H

#include "tools/cli/args.h"
#include "tools/cli/file/output-file.h"

/* As state_keep(), but it says where the copy is, and adds "backup" to the result. */
int backup_keep(struct cli *cli, const char *folder, const char *label, const char *suffix,
		struct bytes content);

/*
 * Reads the file that @output would replace by @content. *@old stays empty if nothing would be
 * lost, or if the file is too large to be a card or a firmware. The caller frees it in any case.
 */
int backup_read_replaced(struct cli *cli, const struct output *output, struct bytes content,
			 struct bytes *old);

#endif
