/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A second reading of duckstation/chtdb's cheat-format.txt, to judge ours by. It shares no code
 * with formats/: it takes rows as text, and runs them one by one as the document words them.
 */
#ifndef TESTS_CHEATS_REFERENCE_H
#define TESTS_CHEATS_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

#define REFERENCE_RAM	     0x200000
#define REFERENCE_SCRATCHPAD 0x400

struct reference {
	uint8_t ram[REFERENCE_RAM];
	uint8_t scratchpad[REFERENCE_SCRATCHPAD];
	uint32_t registers[256];
};

/* Makes most of the rows' conditions hold, which they hardly would in random memory. */
void reference_prime(struct reference *console, const char *rows, unsigned int *seed);

/* One frame. Returns false at a type that the document lacks, or that needs the pad. */
bool reference_run(struct reference *console, const char *rows);

#endif
