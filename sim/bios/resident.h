/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How code that is modelled in C occupies RAM, so that overwriting it is noticed. It is a fixed
 * pattern of reserved opcodes, and works while that is whole. So a routine may borrow the room and
 * put it back.
 */
#ifndef SIM_BIOS_RESIDENT_H
#define SIM_BIOS_RESIDENT_H

#include "sim/inspect.h"

void sim_resident_load(struct sim *sim, struct sim_range range);
bool sim_resident_intact(const struct sim *sim, struct sim_range range);

#endif
