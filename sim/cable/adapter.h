/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The PPA and the Comms Link: a latch each way, and a flag that says whose turn it is. The cart
 * sees the PC's latch on its data lines, and the flag where an Xplorer has /SEL.
 */
#ifndef SIM_CABLE_ADAPTER_H
#define SIM_CABLE_ADAPTER_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

enum sim_adapter_kind {
	SIM_NO_ADAPTER,
	SIM_PPA,
	SIM_COMMS_LINK,
};

struct sim_adapter {
	uint8_t kind;
	uint8_t to_cart, to_pc;
	bool waits;	/* to_cart has not been answered */
	bool is_unread; /* a PPA's answer */
	bool pc_flag;	/* the Comms Link's */

	/* The console runs a little ahead of the PC, so its answer waits here for its time. */
	bool has_answer;
	uint8_t answer;
	uint64_t answer_ns;
};

/* The parallel port's side. The control register held @old before this access. */
void sim_adapter_control(struct sim *sim, uint8_t old);
uint8_t sim_adapter_status_pins(struct sim *sim);
uint8_t sim_adapter_data_pins(struct sim *sim);

/* The ISA side. */
void sim_adapter_write_isa(struct sim *sim, uint16_t port, uint8_t value);
uint8_t sim_adapter_read_isa(struct sim *sim, uint16_t port);

/* The cart writes its port at @at_ns. */
void sim_adapter_answer(struct sim *sim, uint8_t byte, uint64_t at_ns);

void sim_adapter_console_reset(struct sim *sim);

/* Whether the data lines leak so much power into the console that it cannot start. */
bool sim_adapter_back_powers_console(const struct sim *sim);

#endif
