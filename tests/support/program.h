/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Made-up programs that change under an edit as linked MIPS code does. */
#ifndef TESTS_SUPPORT_PROGRAM_H
#define TESTS_SUPPORT_PROGRAM_H

#include <stdint.h>

/* From its entry point, a program turns interrupts on and then stays in so many bytes. */
#define MADE_PROGRAM_LOOP 32

/* Its first half is code, and the other data. Sizes and places count words. */
struct made_program {
	uint32_t address, words, seed;
	uint32_t edit_at; /* after the loop, and before the end */
	int32_t inserted; /* there; fewer than 0 are deleted */
};

/* Returns its size in bytes. */
uint32_t make_linked_program(const struct made_program *program, uint8_t *bytes);

/* Whole words that pack as a compiler's do: most repeat an earlier one, or all but its low byte. */
void fill_like_code(uint8_t *bytes, uint32_t len, uint32_t seed);

#endif
