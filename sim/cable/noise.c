// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cable/noise.h"

#include "sim/base/random.h"
#include "sim/machine.h"

uint8_t sim_noise_next(struct sim *sim, unsigned int bits, double share)
{
	struct sim_noise *const noise = &sim->noise;
	uint8_t flip;

	if (noise->countdown && !--noise->countdown)
		flip = noise->flip;
	else if (sim_chance(&noise->random, sim->faults.noise * share))
		flip = 1u << sim_random(&noise->random) % bits;
	else
		return 0;
	sim->count.damaged_bytes++;
	return flip;
}
