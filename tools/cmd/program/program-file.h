/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The program that the command's first argument names. */
#ifndef TOOLS_CMD_PROGRAM_PROGRAM_FILE_H
#define TOOLS_CMD_PROGRAM_PROGRAM_FILE_H

#include <sys/stat.h>

#include "formats/program/program.h"
#include "tools/cli/args.h"

/* All zeros is a file that does not exist. */
struct program_watch {
	struct stat used, seen;
	int64_t seen_ms;
};

/* With --libps, @file is a CPE of the library and the program. The caller frees it. */
int program_file_read(struct cli *cli, struct bytes *file);

/* Fails for a parser's @err about the file at @path. */
int program_file_refuse(struct cli *cli, const char *path, int err, const struct format_error *why);

/* Prints the parser's doubt about @file, if it has one. A bad file is left to xplorer_run(). */
void program_file_warn(struct cli *cli, const struct machine *machine, struct bytes file);

/* Records the file as it is now as the one in use. */
void program_file_watch(const struct cli *cli, struct program_watch *watch);

/*
 * Whether the file has changed, and then stayed the same for a moment.
 * It is then the one in use.
 */
bool program_file_changed(const struct cli *cli, struct program_watch *watch);

#endif
