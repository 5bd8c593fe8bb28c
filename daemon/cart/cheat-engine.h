/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cart's own cheat engine: a list of rows in the Xplorer's format, which it runs every frame. */
#ifndef DAEMON_CART_CHEAT_ENGINE_H
#define DAEMON_CART_CHEAT_ENGINE_H

#include "daemon/cart/cart.h"

/* The most indices that any engine is trusted with. */
#define CHEAT_ENGINE_ROWS 32

/* Neither is safe to repeat, so each gets one try. After an error it may or may not be done. */
struct cheat_engine_ops {
	/* Returns the index that the cart names for the row. */
	int (*add)(struct cart *cart, uint32_t word, uint16_t value);
	int (*remove)(struct cart *cart, uint8_t index);
};

extern const struct cheat_engine_ops xplorer_cheat_engine;

#endif
