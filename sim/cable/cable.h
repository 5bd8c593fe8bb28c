/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The thirteen lines between port and cart, in pin levels, with their delays and faults. */
#ifndef SIM_CABLE_CABLE_H
#define SIM_CABLE_CABLE_H

#include <stdint.h>

#include "sim/spec/spec.h"

struct sim;

/* Towards the cart. */
#define SIM_DATA 0x0ff
#define SIM_SEL	 0x100

/* Towards the PC. */
#define SIM_SLCT   0x1
#define SIM_PE	   0x2
#define SIM_BUSY   0x4
#define SIM_ACK	   0x8
#define SIM_NIBBLE 0xf

/* More than the CPU's write queue holds. */
#define SIM_OUTPUTS_AHEAD 8

struct sim_lines {
	uint16_t driven, settled;
	uint16_t stuck_high, stuck_low;
	uint64_t next_ns; /* when the next line settles */
	uint64_t due_ns[SIM_LINES_TO_CART];
};

struct sim_cable {
	uint16_t at_cart;
	uint8_t at_pc;
	struct sim_lines to_cart, to_pc;
	uint64_t random;

	/* The console runs a little ahead of the PC, so its outputs wait here for their time. */
	uint8_t first, waiting;
	uint8_t output[SIM_OUTPUTS_AHEAD];
	uint64_t output_ns[SIM_OUTPUTS_AHEAD];
};

void sim_cable_init(struct sim_cable *cable);
void sim_cable_apply_faults(struct sim *sim);

/* The PC's pins change now. */
void sim_cable_drive(struct sim *sim, uint16_t pins);

/* An adapter's latch changes now, all lines at once. */
void sim_cable_present(struct sim *sim, uint16_t pins);

/* The cart's pins change at @at_ns. */
void sim_cable_answer(struct sim *sim, uint8_t nibble, uint64_t at_ns);

/* Brings both ends up to the present. */
void sim_cable_run(struct sim *sim);

#endif
