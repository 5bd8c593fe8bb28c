/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SplitMix64: the same numbers from a seed on every host, and a state of one word. */
#ifndef SIM_BASE_RANDOM_H
#define SIM_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

static inline uint64_t sim_random(uint64_t *state)
{
	uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);

	z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
	z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
	return z ^ z >> 31;
}

static inline bool sim_chance(uint64_t *state, double chance)
{
	return chance > 0 && (double)(sim_random(state) >> 11) * 0x1p-53 < chance;
}

/* Fixed, arbitrary content for ROM that we have no image of. */
static inline uint8_t sim_filler(uint32_t addr)
{
	uint64_t state = addr;

	return sim_random(&state);
}

#endif
