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

/* The answer to the program's last frame, which it repeats if it has missed that answer. */
struct terminal_verdict {
	bool has_frame, has_input;
	uint8_t number, input;
};

/*
 * Takes a sound @frame of console/tty-frame.h, and sets the @verdict. A repeated frame brings no
 * @news, and keeps its verdict. @input is the program's next byte, or NULL.
 */
void terminal_take_frame(struct terminal_verdict *verdict, const uint8_t *frame,
			 const uint8_t *input, struct terminal_news *news);

#endif
