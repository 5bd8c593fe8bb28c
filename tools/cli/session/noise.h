/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Telling the user that a noisy cable may have done harm that the daemon could not rule out. */
#ifndef TOOLS_CLI_SESSION_NOISE_H
#define TOOLS_CLI_SESSION_NOISE_H

#include "tools/cli/cli.h"

/* The daemon's counters; 0 where it has none. */
struct noise_counts {
	uint64_t unchecked, damaged_writes;
};

struct noise_counts noise_count(struct cli *cli);

/* Warns of each counter that has risen since @before. */
void noise_warn(struct cli *cli, struct noise_counts before);

#endif
