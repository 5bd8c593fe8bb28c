/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The terminal of a program under the monitor: its output, its input, its files and its end. */
#ifndef TOOLS_CLI_TERMINAL_TERMINAL_H
#define TOOLS_CLI_TERMINAL_TERMINAL_H

#include <stdio.h>

#include "tools/cli/args.h"

#define TERMINAL_OPTIONS (OPTION(FILES) | OPTION(WRITABLE))

struct terminal {
	/* The command sets these. */
	FILE *out;	   /* NULL: the program has no terminal */
	struct bytes file; /* for its symbols */
	bool follows_next; /* wait for the next program when this one ends */
	bool awaits_start; /* until then, a stop is an earlier program's */
	/* Called at least ten times a second, unless NULL. */
	int (*tick)(struct cli *cli, struct terminal *terminal);

	struct xplorer_files *files;
	bool has_pending_cr; /* the output's last byte, which a line feed may follow */
	bool ended;
};

/* Opens the session unless it is open, and the folder of --files, and subscribes. */
int terminal_open(struct cli *cli, struct terminal *terminal);
void terminal_close(struct terminal *terminal);

/* Deals with output and calls for files, and ignores other events. */
int terminal_serve(struct cli *cli, struct terminal *terminal, const struct xplorer_event *event);

/* Until the program ends, whose status becomes the command's, or until Ctrl-C. */
int terminal_follow(struct cli *cli, struct terminal *terminal);

/* Prints the library's last error as a warning. The command goes on. */
void terminal_warn(struct cli *cli);

/* Fails with the reason if the stop @event says that the simulator or the monitor has given up. */
int terminal_check_gone(struct cli *cli, const struct xplorer_event *event);

#endif
