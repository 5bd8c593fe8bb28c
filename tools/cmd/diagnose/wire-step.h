/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One raw cycle of `xplorer wire`, read from the command line. */
#ifndef TOOLS_CMD_DIAGNOSE_WIRE_STEP_H
#define TOOLS_CMD_DIAGNOSE_WIRE_STEP_H

#include "tools/cli/args.h"

struct wire_step {
	const char *name;
	enum xplorer_wire_cycle cycle;
	bool has_reply;
	uint32_t arg;
	struct bytes buffer; /* the step's holder frees it, also after a failure */
};

/* Reads the step that starts at argument *@at into the zeroed @step, and moves past it. */
int wire_step_parse(struct cli *cli, int *at, struct wire_step *step);

#endif
