/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A new file for a card or a save. A file that it replaces is first kept as a backup. */
#ifndef TOOLS_CMD_MEMCARD_OUTPUT_H
#define TOOLS_CMD_MEMCARD_OUTPUT_H

#include "formats/volume/file.h"
#include "tools/cli/args.h"
#include "tools/cli/file/output-file.h"

/* Refuses an unknown --format, a signed format, and a @path that names a slot or a part. */
int card_output_check(struct cli *cli, const char *path);

/* For @volume, by --format, or else by the end of @path; *@format stays if neither tells. */
int card_output_choose(struct cli *cli, const char *path, const struct volume *volume,
		       const struct volume_format **format);

/* Reads the file that @output would replace, if there is one. The caller frees it in any case. */
int card_output_read_old(struct cli *cli, const struct output *output, struct bytes *old);

/*
 * Keeps what is there now, unless that is a PNG or equal to @content, and adds "backup" to the
 * result. output_write() follows.
 */
int card_output_keep_old(struct cli *cli, const struct output *output, struct bytes content);

#endif
