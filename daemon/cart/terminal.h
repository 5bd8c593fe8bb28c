/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The terminal of a program that talks on the link by itself, with no monitor beside it. */
#ifndef DAEMON_CART_TERMINAL_H
#define DAEMON_CART_TERMINAL_H

#include "daemon/cart/cart.h"

#define TERMINAL_MAX_OUTPUT 255

/* What one poll has brought. It is all zero if the program had nothing to say. */
struct terminal_news {
	uint32_t len;
	uint8_t output[TERMINAL_MAX_OUTPUT];
	bool took_input;
	bool has_exited;
	uint32_t status;
};

#endif
