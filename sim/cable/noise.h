/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Damaged bytes: by chance, or the one that a test picked. */
#ifndef SIM_CABLE_NOISE_H
#define SIM_CABLE_NOISE_H

#include <stdint.h>

struct sim;

/* Noise by chance hits payload only. Each value is the share that sim_noise_next() takes. */
enum sim_byte_kind {
	SIM_FRAMING,
	SIM_PAYLOAD,
};

struct sim_noise {
	uint64_t random;
	uint64_t countdown; /* bytes until the picked one; 0 if there is none */
	uint8_t flip;
};

/*
 * The bits to flip in the next thing that crosses the cable. It is @bits wide and holds @share of
 * a payload byte: 0 for framing, which only a test's pick can hit.
 */
uint8_t sim_noise_next(struct sim *sim, unsigned int bits, double share);

#endif
