/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The firmware's own way to write the flash. It knows page chips only, and never tries twice. */
#ifndef SIM_CART_STOCK_FLASH_H
#define SIM_CART_STOCK_FLASH_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/cart/transfer.h"

struct sim_burn {
	uint32_t source; /* in RAM */
	uint32_t target; /* in the flash */
	uint32_t done, last_page_size;
	bool failed;
};

/* 55h burns the bytes that it has stored to the flash's start, and C7h those that it takes. */
sim_step sim_step_count_burn, sim_step_prepare_burn, sim_step_receive_scrambled;
sim_step sim_step_burn, sim_step_verdict_before_burn, sim_step_verdict_after_burn;

#endif
