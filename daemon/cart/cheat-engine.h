/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A cart's own cheat engine: a list of rows, which it runs every frame. It stops at the first row
 * that does not begin with 30h or 80h.
 */
#ifndef DAEMON_CART_CHEAT_ENGINE_H
#define DAEMON_CART_CHEAT_ENGINE_H

#include "daemon/cart/cart.h"

/* The maker's tool stops here, and the cart may not check for itself. */
#define CHEAT_ENGINE_ROWS 16

/*
 * The first two are not safe to repeat, so they get one try. After an error it is not known whether
 * the cart has acted.
 */
struct cheat_engine_ops {
	/* *@index gets the index that the cart names for the row. */
	int (*add)(struct cart *cart, uint32_t word, uint16_t value, uint8_t *index);
	int (*remove)(struct cart *cart, uint8_t index);

	/* Changes nothing. Fails if a row could not be removed right now. */
	int (*check_remove)(struct cart *cart);
};

extern const struct cheat_engine_ops xplorer_cheat_engine;

#endif
