/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A new file for a card or a save. A file that it replaces is first kept as a backup. */
#ifndef TOOLS_CMD_MEMCARD_OUTPUT_H
#define TOOLS_CMD_MEMCARD_OUTPUT_H

#include "formats/card/file.h"
#include "tools/cli/args.h"
#include "tools/cli/output-file.h"

/*
 * By --format, or else by the end of @path; *@format stays if neither tells. Refuses a signed
 * format, and a @path that names a slot.
 */
int card_output_choose(struct cli *cli, const char *path, enum card_format_id *format);

/*
 * Keeps what is there now, unless that is a PNG or equal to @content, and adds "backup" to the
 * result. output_write() follows.
 */
int card_output_keep_old(struct cli *cli, const struct output *output, struct bytes content);

#endif
