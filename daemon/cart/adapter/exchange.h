/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The byte exchange, over a PPA or a Comms Link alike: the PC gives a byte, and the console gives
 * one back. Each reply is the one that the console wrote on taking that very byte. Errors are an
 * enum xplorer_error, with cart->fault filled in.
 */
#ifndef DAEMON_CART_ADAPTER_EXCHANGE_H
#define DAEMON_CART_ADAPTER_EXCHANGE_H

#include "daemon/cart/cart.h"

/*
 * Offers @byte to a console that may not be listening yet, for up to @ms. Returns the reply, or
 * XPLORER_ERR_NO_CONSOLE or _CANCELLED, after which a 0 has taken the byte's place in the adapter.
 */
int exchange_offer(struct cart *cart, uint8_t byte, uint32_t ms);

/*
 * Exchanges @len bytes with a console that is inside a command, and so gets CART_GLANCE_MS for
 * each. A NULL @out sends zeros, and a NULL @in drops the replies; they may be the same buffer.
 * Unless it is NULL, *@done gets the number of replies. Returns 0, or XPLORER_ERR_TIMEOUT with the
 * next byte left in the adapter, where the console may still take it.
 */
int exchange_bytes(struct cart *cart, const uint8_t *out, uint8_t *in, uint32_t len,
		   uint32_t *done);

/* The same for one byte. Returns the reply. */
int exchange_byte(struct cart *cart, uint8_t byte);

#endif
