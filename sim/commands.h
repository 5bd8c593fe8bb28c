/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which firmware has which command in which state, and what it does. */
#ifndef SIM_COMMANDS_H
#define SIM_COMMANDS_H

#include <stdint.h>

#include "sim/steps.h"

struct sim_command {
	uint8_t opcode;
	uint8_t versions; /* a bit for each enum sim_version */
	uint8_t modes;
	const char *name;
	sim_step *const *steps; /* ends in NULL */
};

extern const struct sim_command sim_commands[];

/* What the cart says, unasked, at a breakpoint. */
extern sim_step *const sim_breakpoint_steps[];

/* The row of @opcode, or -1 if this firmware lacks it in its present state. */
int sim_command_find(const struct sim *sim, uint8_t opcode);

void sim_command_mark_done(struct sim *sim);

#endif
