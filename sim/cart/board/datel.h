/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Datel's PlayStation boards, as the expansion bus sees them. @offset is on the lines A0 to A18. */
#ifndef SIM_CART_BOARD_DATEL_H
#define SIM_CART_BOARD_DATEL_H

#include <stdint.h>

struct sim;

uint8_t sim_datel_read(struct sim *sim, uint32_t offset);
void sim_datel_write(struct sim *sim, uint32_t offset, uint8_t value, uint64_t at_ns);

#endif
