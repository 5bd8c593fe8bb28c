/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command handler: one command a call, or many between Freeze and Unfreeze. */
#ifndef SIM_CART_HANDLER_H
#define SIM_CART_HANDLER_H

#include "sim/cart/commands.h"
#include "sim/cart/transfer.h"
#include "sim/inspect.h"

/* Returns to the console at once, unless the PC asks for it. */
void sim_handler_call(struct sim *sim);

/* The link's cycle has ended: goes on until the next one has begun. */
void sim_handler_continue(struct sim *sim);

/* A greeting's last step returns one of these: its opcode has come, or it was no greeting. */
enum sim_progress sim_handler_dispatch(struct sim *sim, uint8_t opcode);
enum sim_progress sim_handler_reject(struct sim *sim);

/* The command under way goes on after its @step, once the present step is done. */
void sim_handler_continue_after(struct sim *sim, sim_step *step);

void sim_handler_end_command(struct sim *sim);
void sim_handler_report_breakpoint(struct sim *sim);

/* Whether a handler that has the console waits for a greeting's first byte. */
bool sim_handler_is_idle(const struct sim *sim);

/* The command under way, and its entry in the log. */
const struct sim_command *sim_handler_command(const struct sim *sim);
struct sim_log_entry *sim_handler_entry(struct sim *sim);

#endif
