/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The VR4300's accesses to KSEG0, which only RAM answers. Each may stop the console. */
#ifndef SIM_N64_CACHE_H
#define SIM_N64_CACHE_H

#include <stdint.h>

struct sim;

uint32_t sim_n64_cache_fetch(struct sim *sim, uint32_t physical);
uint32_t sim_n64_cache_read(struct sim *sim, uint32_t physical, unsigned int size);
void sim_n64_cache_write(struct sim *sim, uint32_t physical, unsigned int size, uint32_t value);

/* The instruction CACHE. */
void sim_n64_cache_operate(struct sim *sim, unsigned int operation, uint32_t physical);

#endif
