/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands of `xplorer memcard`. */
#ifndef TOOLS_CMD_MEMCARD_MEMCARD_H
#define TOOLS_CMD_MEMCARD_MEMCARD_H

#include "tools/cli/command.h"

/* ls-check.c */
extern const struct command memcard_ls;
extern const struct command memcard_check;

/* get.c */
extern const struct command memcard_get;

/* backup-convert.c */
extern const struct command memcard_backup;
extern const struct command memcard_convert;

/* put-cp.c */
extern const struct command memcard_put;
extern const struct command memcard_cp;

/* rm-format-restore.c */
extern const struct command memcard_rm;
extern const struct command memcard_format;
extern const struct command memcard_restore;

#define HINT_RESCUE "`xplorer memcard cp --force` copies its intact saves to another card."

#endif
