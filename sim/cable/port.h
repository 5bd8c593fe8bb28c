/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PC's port: its registers, and the clock that its accesses drive. */
#ifndef SIM_CABLE_PORT_H
#define SIM_CABLE_PORT_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_CONTROL_STROBE   0x01 /* inverted on the pin */
#define SIM_CONTROL_AUTOFEED 0x02 /* inverted on the pin */
#define SIM_CONTROL_INIT     0x04
#define SIM_CONTROL_SELECT   0x08 /* inverted on the pin */
#define SIM_CONTROL_IRQ	     0x10
#define SIM_CONTROL_INPUT    0x20
#define SIM_CONTROL_FRESH    0x0c /* as Linux leaves a port */

struct sim_port {
	uint8_t data, control;
	uint64_t random;
	uint64_t reset_ns;
	uint64_t reset_access, unplug_access, replug_access;
	uint64_t irqs_pending, irqs_sent, irqs_dropped;
};

void sim_port_init(struct sim *sim);

bool sim_port_is_input(const struct sim *sim);

/* Call after sim->faults changed. */
void sim_port_apply_faults(struct sim *sim);

/* Does what was scheduled for the present count of accesses. */
void sim_port_run_schedule(struct sim *sim);

#endif
