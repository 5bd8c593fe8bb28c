/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands. A new one is a file cmd-NAME.c, a line here and a row in command.c. */
#ifndef TOOLS_COMMAND_H
#define TOOLS_COMMAND_H

#include "tools/cli.h"

struct command {
	const char *name;
	const char *args; /* as the help shows them */
	int min_args, max_args;
	unsigned int options; /* a set of OPTION() */
	const char *summary;
	const char *details;
	/* Checks all that it was given before it calls session_open(). */
	int (*run)(struct cli *cli);
};

extern const struct command command_call;
extern const struct command command_doctor;
extern const struct command command_dump;
extern const struct command command_freeze;
extern const struct command command_help;
extern const struct command command_info;
extern const struct command command_load;
extern const struct command command_peek;
extern const struct command command_poke;
extern const struct command command_reboot;
extern const struct command command_resume;
extern const struct command command_run;
extern const struct command command_version;
extern const struct command command_watch;
extern const struct command command_wire;

/* In the order of the help, and ended by NULL. */
extern const struct command *const commands[];

int command_find(struct cli *cli, const char *name, const struct command **command);

#endif
