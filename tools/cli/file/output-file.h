/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A file that a command writes. A regular file appears whole or not at all. "-", devices and
 * FIFOs are written in place.
 */
#ifndef TOOLS_CLI_FILE_OUTPUT_FILE_H
#define TOOLS_CLI_FILE_OUTPUT_FILE_H

#include "tools/cli/cli.h"

/* What a file keeps when it is replaced. An ID of -1 stays that of the new file. */
struct file_access {
	mode_t mode;
	uid_t owner;
	gid_t group;
};

struct output {
	const char *name;
	int fd;	      /* of what is written in place, or -1 */
	char *target; /* the regular file, behind any symbolic links */
	struct file_access access;
};

/* Checks that @path can be written, and creates nothing. output_close() follows in any case. */
int output_open(struct cli *cli, const char *path, struct output *output);

/* Gives the file all of its content, unless Ctrl-C or SIGTERM has come. */
int output_write(struct cli *cli, struct output *output, const void *data, size_t len);

void output_close(struct output *output);

/* Whether @path is a regular file that is not empty, and does not begin with @magic. */
bool output_is_foreign(const char *path, const char *magic);

/* These two return 0 or a negative errno, and leave no message. */

/* Makes a file that is whole and on the disk, or gives -EEXIST. */
int output_create(const char *path, const void *data, size_t len);

/* Syncs the folder of @path, so that the name survives a crash. */
int output_sync_name(const char *path);

#endif
