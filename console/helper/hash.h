/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The 64-bit hash that tells whether RAM holds what the PC expects. The console's multiplier works
 * while the next word is loaded, so it takes half the time of a CRC-32.
 *
 * A step can be undone if its word is known, since the factor is odd. So one wrong word always
 * changes the hash. More of them have to cancel in both halves, through carries that depend on all
 * the words before.
 */
#ifndef CONSOLE_HELPER_HASH_H
#define CONSOLE_HELPER_HASH_H

#define HASH_FACTOR 0x9e3779b1

#ifdef __ASSEMBLER__
/* clang-format off */
/* The last product stays in hi and lo. The caller loads the factor. */
#define HASH_FACTOR_REGISTER $t7
#define hash_older_low	     $t8
#define hash_scratch	     $t9

.macro hash_begin
	li	hash_scratch, 1
	multu	hash_scratch, HASH_FACTOR_REGISTER
	move	hash_older_low, $zero
.endm

/* A step is this, which changes \word, then any one instruction, and then hash_multiply. */
.macro hash_mix word
	addu	\word, hash_older_low
	mfhi	hash_scratch
	mflo	hash_older_low
	addu	\word, hash_scratch
.endm

.macro hash_multiply word
	multu	HASH_FACTOR_REGISTER, \word
.endm

.macro hash_finish mixed, low
	mfhi	\mixed
	mflo	\low
	addu	\mixed, hash_older_low
.endm
/* clang-format on */
#else
#include <stdint.h>

struct hash {
	uint32_t mixed; /* the last product's high word, plus the low word of the one before */
	uint32_t low;	/* the last product's low word */
};

#define HASH_START ((struct hash){ .low = HASH_FACTOR })

static inline struct hash hash_add(struct hash hash, uint32_t word)
{
	const uint64_t product = (uint64_t)(hash.mixed + word) * HASH_FACTOR;

	return (struct hash){ (uint32_t)(product >> 32) + hash.low, (uint32_t)product };
}
#endif

#endif
