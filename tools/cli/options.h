/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line: every option of every command is a row of option-list.h. */
#ifndef TOOLS_CLI_OPTIONS_H
#define TOOLS_CLI_OPTIONS_H

#include <stdint.h>

struct cli;

enum option_id {
#define ROW(id, name, value, summary) OPTION_##id,
#include "tools/cli/option-list.h"
#undef ROW
	OPTION_COUNT,
};

#define OPTION_BIT(id) (UINT64_C(1) << (id))
#define OPTION(name)   OPTION_BIT(OPTION_##name)
#define GLOBAL_OPTIONS (OPTION(AFTER_RESET) - 1)

_Static_assert(OPTION_COUNT <= 64, "a set of options is a uint64_t");

struct option_row {
	const char *name;
	const char *value; /* how the help goes on after the name */
	const char *summary;
};

extern const struct option_row option_rows[OPTION_COUNT];

/* Fills @cli. Its words stay in @argv, which is reordered. */
int options_parse(struct cli *cli, int argc, char **argv);

#endif
