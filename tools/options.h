/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line: every option of every command is a row of one table. */
#ifndef TOOLS_OPTIONS_H
#define TOOLS_OPTIONS_H

struct cli;

enum option_id {
	OPTION_SOCKET,
	OPTION_SIM,
	OPTION_CART,
	OPTION_METHOD,
	OPTION_JSON,
	OPTION_HELP,
	OPTION_VERSION,
	/* Those above go with any command. */
	OPTION_AFTER_RESET,
	OPTION_WAIT,
	OPTION_PRE_BOOT,
	OPTION_VERIFY,
	OPTION_CYCLE,
	OPTION_INTERVAL,
	OPTION_EVENT_COUNT,
	OPTION_COUNT,
};

#define OPTION(name)   (1u << OPTION_##name)
#define GLOBAL_OPTIONS (OPTION(AFTER_RESET) - 1)

struct option_row {
	const char *name;
	int has_arg;	   /* as in getopt_long() */
	const char *value; /* how the help goes on after the name */
	const char *summary;
};

extern const struct option_row option_rows[OPTION_COUNT];

/* Fills @cli. Its words stay in @argv, which is reordered. */
int options_parse(struct cli *cli, int argc, char **argv);

#endif
