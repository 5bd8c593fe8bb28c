/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The commands. A new one is a file in the folder of its subject under tools/cmd/, and a line in
 * tools/cmd/list.h.
 */
#ifndef TOOLS_CLI_COMMAND_H
#define TOOLS_CLI_COMMAND_H

#include "tools/cli/cli.h"

struct command {
	const char *name; /* of a subcommand with its group's: "memcard ls" */
	const char *args; /* as the help shows them */
	int min_args, max_args;
	uint64_t options; /* a set of OPTION() */
	const char *summary;
	const char *details;
	/* Checks all that it was given before it calls session_open(). */
	int (*run)(struct cli *cli);
	/* A group has these, ended by NULL, and beside them only a name, a summary and details. */
	const struct command *const *subcommands;
};

#define JOB(title)
#define COMMAND(name) extern const struct command command_##name;
#include "tools/cmd/list.h"
#undef COMMAND
#undef JOB

/* In the order of the help, and ended by NULL. */
extern const struct command *const commands[];

/* The last word of its name. */
const char *command_word(const struct command *command);

/* Its arguments as the help shows them, also for a group. */
const char *command_args(const struct command *command);

/*
 * Takes the words that name a command off the front of the arguments. *@command is a group if they
 * end there, and NULL if there are none.
 */
int command_take(struct cli *cli, const struct command **command);

#endif
