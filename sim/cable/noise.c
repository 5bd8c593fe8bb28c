// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The key noise hits payload alone, and noise_all every byte.
 *
 * Payload is the data of the memory, sector, file, VRAM and burn commands, not their arguments or
 * checksums. For MIPS code it is every write of the PC's that the code reads, on all eight lines,
 * and every latch write, on the three data bits and with a third of the chance. Neither key touches
 * the handshake lines, RxFast's requests, the patterns of command 4Eh, or the look with which a
 * firmware decides whether to take a first byte; skew_ns and the lines' keys do.
 */
#include "sim/cable/noise.h"

#include <limits.h>

#include "sim/base/random.h"
#include "sim/machine.h"

/* MIPS code sends a byte in three writes to the latch, on three data lines. */
#define LATCH_BITS	    3
#define LATCH_WRITES_A_BYTE 3

/* The two keys act independently, and a byte that both hit is damaged once. */
static double chance_for(const struct sim *sim, enum sim_byte_kind kind)
{
	const struct sim_faults *const faults = &sim->faults;

	if (kind == SIM_FRAMING)
		return faults->noise_all;
	return faults->noise + faults->noise_all - faults->noise * faults->noise_all;
}

static uint8_t next_flip(struct sim *sim, unsigned int bits, double chance)
{
	struct sim_noise *const noise = &sim->noise;
	uint8_t flip;

	if (noise->countdown && !--noise->countdown)
		flip = noise->flip;
	else if (sim_chance(&noise->random, chance))
		flip = 1u << sim_random(&noise->random) % bits;
	else
		return 0;

	sim->count.damaged_bytes++;
	return flip;
}

uint8_t sim_noise_byte(struct sim *sim, enum sim_byte_kind kind)
{
	return next_flip(sim, CHAR_BIT, chance_for(sim, kind));
}

uint8_t sim_noise_latch(struct sim *sim)
{
	return next_flip(sim, LATCH_BITS, chance_for(sim, SIM_PAYLOAD) / LATCH_WRITES_A_BYTE);
}
