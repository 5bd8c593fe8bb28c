/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS's events, in their control blocks. */
#ifndef SIM_BIOS_EVENTS_H
#define SIM_BIOS_EVENTS_H

#include "sim/bios/bios.h"

/* The BIOS has taken the first of the @blocks for its CD drive. */
void sim_bios_install_events(struct sim *sim, uint32_t blocks);

sim_bios_routine sim_bios_open_event, sim_bios_close_event;
sim_bios_routine sim_bios_enable_event, sim_bios_disable_event;
sim_bios_routine sim_bios_test_event, sim_bios_wait_event;
sim_bios_routine sim_bios_deliver_event, sim_bios_after_callback;

#endif
