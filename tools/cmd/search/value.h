/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The values of a search on the command line: 99, 0x63, -5, and ranges such as -5..5. */
#ifndef TOOLS_CMD_SEARCH_VALUE_H
#define TOOLS_CMD_SEARCH_VALUE_H

#include "tools/cli/cli.h"

struct value_range {
	int64_t low, high;
};

/* From the lowest signed value of the search's size to the highest unsigned one. */
struct value_range value_limits(const struct xplorer_search *search);

int value_parse(struct cli *cli, const struct xplorer_search *search, const char *text,
		int64_t *value);

/* One value is a range of its own. */
int value_parse_range(struct cli *cli, const struct xplorer_search *search, const char *text,
		      struct value_range *range);

/* As the memory holds it. */
uint32_t value_bits(const struct xplorer_search *search, int64_t value);

#endif
