/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The CPU's accesses to the cartridge bus. */
#ifndef SIM_N64_PI_H
#define SIM_N64_PI_H

#include <stdint.h>

struct sim;

/* The assumed time of one word on that bus. A write takes effect at its end. */
#define SIM_N64_PI_WORD_NS 1500

uint32_t sim_n64_pi_read(struct sim *sim, uint32_t physical);
void sim_n64_pi_write(struct sim *sim, uint32_t physical, uint32_t word);

#endif
