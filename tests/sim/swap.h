/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A PC's side of the byte exchange, through the adapter that the simulator was opened with. */
#ifndef TESTS_SIM_SWAP_H
#define TESTS_SIM_SWAP_H

#include "tests/sim/pc.h"

#define ISA_DATA   0x320
#define ISA_STATUS 0x322

#define PC_BC ('B' << 8 | 'C')

enum pc_adapter {
	PC_PPA,
	PC_COMMS_LINK,
	PC_ADAPTERS,
};

/* Like pc_open(). It spends the exchange that a Comms Link loses. */
void pc_open_with(enum pc_adapter adapter, const char *spec);

void pc_ppa_give(uint8_t byte);
uint8_t pc_ppa_get(void);

/* These return the answers to the bytes that they sent, MSB first, or -1 after a time-out. */
int pc_swap(uint8_t byte);
int64_t pc_swap_number(uint32_t number, unsigned int size);

/* Either of @out and @in may be NULL. Returns the number of bytes that were answered. */
size_t pc_swap_bytes(const void *out, uint8_t *in, size_t size);

unsigned int pc_sum(const void *bytes, size_t size);

#endif
