/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The search that the commands share: --file, or else the user's one in the state folder. */
#ifndef TOOLS_CMD_SEARCH_FILE_H
#define TOOLS_CMD_SEARCH_FILE_H

#include "tools/cli/command.h"
#include "tools/cli/file/output-file.h"

struct search_file {
	struct xplorer_search *search;
	char *path;
	struct output output;
	bool writing;
};

enum search_use {
	SEARCH_TO_READ,
	SEARCH_TO_CHANGE,
	SEARCH_TO_REPLACE, /* nothing is loaded */
};

/* search_file_close() follows in any case. */
int search_file_open(struct cli *cli, enum search_use use, struct search_file *file);
int search_file_write(struct cli *cli, struct search_file *file);
void search_file_close(struct search_file *file);

/* Prints the first @most hits, and then the counts of hits and steps. */
int search_report(struct cli *cli, const struct xplorer_search *search, uint32_t most);

/* The hit that the first argument names by its number or its address, or else the only one. */
int search_find_hit(struct cli *cli, const struct xplorer_search *search, size_t *index);

extern const struct command search_ls, search_watch, search_code;

#endif
