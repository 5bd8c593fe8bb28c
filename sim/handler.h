/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command handler: one command a call, or many between Freeze and Unfreeze. */
#ifndef SIM_HANDLER_H
#define SIM_HANDLER_H

#include "sim/inspect.h"
#include "sim/steps.h"

/* Returns to the console at once, unless the PC holds a strobe. */
void sim_handler_call(struct sim *sim);

/* The link's cycle has ended: goes on until the next one has begun. */
void sim_handler_continue(struct sim *sim);

/* The command under way goes on after its @step, once the present step is done. */
void sim_handler_go_past(struct sim *sim, sim_step *step);

void sim_handler_end_command(struct sim *sim);
void sim_handler_report_breakpoint(struct sim *sim);

/* The log's entry for the command under way. */
struct sim_log_entry *sim_handler_entry(struct sim *sim);

#endif
