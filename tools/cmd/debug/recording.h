/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What trace and profile share: waiting for the events of a recording, and its end. */
#ifndef TOOLS_CMD_DEBUG_RECORDING_H
#define TOOLS_CMD_DEBUG_RECORDING_H

#include "tools/cli/cli.h"

struct recording {
	/* The command sets these. */
	int (*start)(struct cli *cli, struct recording *recording);
	int (*take)(struct cli *cli, struct recording *recording,
		    const struct xplorer_event *event);
	int silence_ms; /* it ends after so long without an event; -1 for never */

	bool is_complete; /* take() sets it */
};

/* Records until that is complete, the program ends or Ctrl-C comes. None of them is an error. */
int recording_run(struct cli *cli, struct recording *recording);

#endif
