/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file that a command reads whole. "-" is standard input. */
#ifndef TOOLS_CLI_FILE_INPUT_FILE_H
#define TOOLS_CLI_FILE_INPUT_FILE_H

#include "tools/cli/args.h"

/* What messages call @path. */
const char *input_name(const char *path);

/* Refuses more than @max bytes, a multiple of 1 MB, with @hint. A failure leaves @bytes empty. */
int input_read(struct cli *cli, const char *path, size_t max, const char *hint,
	       struct bytes *bytes);

#endif
