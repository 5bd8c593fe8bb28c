/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Damaged bytes: by chance, or the one that a test picked. */
#ifndef SIM_CABLE_NOISE_H
#define SIM_CABLE_NOISE_H

#include <stdint.h>

struct sim;

/* The key "noise" hits payload only, and "noise_all" both. */
enum sim_byte_kind {
	SIM_FRAMING, /* greetings, opcodes, arguments, checksums and replies */
	SIM_PAYLOAD,
};

struct sim_noise {
	uint64_t random;
	uint64_t countdown; /* bytes until the picked one; 0 if there is none */
	uint8_t flip;
};

/* The bits to flip in the next byte that crosses the cable. */
uint8_t sim_noise_byte(struct sim *sim, enum sim_byte_kind kind);

/* The bits to flip in the next value that MIPS code writes to an Xplorer's latch. */
uint8_t sim_noise_latch(struct sim *sim);

#endif
