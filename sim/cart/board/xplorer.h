/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cart's hardware, as the expansion bus sees it: flash, SRAM, switch, inputs, latch. */
#ifndef SIM_CART_BOARD_XPLORER_H
#define SIM_CART_BOARD_XPLORER_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_SRAM_MAX 0x80000u

enum sim_sram {
	SIM_SRAM_NONE,
	SIM_SRAM_128K,
	SIM_SRAM_512K,
};

struct sim_cart {
	uint8_t latch;
	bool second_half;  /* of a PAR3's flash */
	bool fresh_data;   /* the PC wrote since MIPS code last read the data lines */
	uint8_t data_flip; /* the noise on that write */
};

/* A one-bit port drives D0 alone. */
static inline uint8_t sim_one_bit(bool level)
{
	return 0xfe | level;
}

/* The data lines, as MIPS code reads them. */
uint8_t sim_cart_read_data(struct sim *sim);

uint8_t sim_cart_read(struct sim *sim, uint32_t offset);
void sim_cart_write(struct sim *sim, uint32_t offset, uint8_t value, uint64_t at_ns);

/* The firmware cannot read the latch back, so each of its answers clears the memory mapping. */
void sim_cart_put_nibble(struct sim *sim, uint8_t nibble, uint64_t at_ns);

#endif
