/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Xplorer64's flash, as its firmware sees it. */
#ifndef SIM_CART_BOARD_XPLORER64_H
#define SIM_CART_BOARD_XPLORER64_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

#define SIM_XPLORER64_FLASH_SIZE 0x40000u

/* Which half of a word reaches the chips. */
enum sim_xplorer64_gate {
	SIM_GATE_CLOSED, /* both, but only for reading */
	SIM_GATE_EVEN,
	SIM_GATE_ODD,
};

/* Where the N64 sees byte @offset of the two chips, whose bytes alternate. */
uint32_t sim_xplorer64_unscramble(uint32_t offset);

/* A half word of the chips, at such an @offset. */
uint16_t sim_xplorer64_read_chips(struct sim *sim, uint32_t offset, uint64_t at_ns);
void sim_xplorer64_write_chips(struct sim *sim, uint32_t offset, uint16_t value, uint64_t at_ns);

#endif
