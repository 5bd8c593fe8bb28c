/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The byte exchange, over a PPA or a Comms Link alike: the PC gives a byte, and the console gives
 * one back. Each reply is the one that the console wrote on taking that very byte. All return 0,
 * or an enum xplorer_error with cart->fault filled in.
 */
#ifndef DAEMON_CART_ADAPTER_EXCHANGE_H
#define DAEMON_CART_ADAPTER_EXCHANGE_H

#include "daemon/cart/cart.h"

/* A PPA whose cable is out is never busy, and gives this reply to every byte. */
#define EXCHANGE_UNDRIVEN 0xff

#define ADAPTER_HINT "`xplorer doctor` checks the adapter."

/*
 * Offers @byte to a console that may not be listening yet, for up to @ms. After
 * XPLORER_ERR_NO_CONSOLE or _CANCELLED a 0 has taken the byte's place in the adapter.
 */
int exchange_offer(struct cart *cart, uint8_t byte, uint32_t ms, uint8_t *reply);

/*
 * Exchanges @len bytes with a console that is inside a command, and so gets CART_SHORT_TIMEOUT_MS
 * for each. A NULL @out sends zeros, and a NULL @in drops the replies; they may be the same buffer.
 * Unless it is NULL, *@done gets the number of replies. After XPLORER_ERR_TIMEOUT the next byte is
 * left in the adapter, where the console may still take it.
 */
int exchange_bytes(struct cart *cart, const uint8_t *out, uint8_t *in, uint32_t len,
		   uint32_t *done);

/* The same for one byte. */
int exchange_byte(struct cart *cart, uint8_t byte, uint8_t *reply);

/*
 * Gives no byte, and reads the console's last reply. A PPA gives that as often as it is asked, and
 * a Comms Link once: then, or while a byte waits, the result is XPLORER_ERR_TIMEOUT.
 */
int exchange_last_reply(struct cart *cart, uint8_t *reply);

/*
 * Sends bytes about twice as fast, by leaving their replies unread. A Comms Link then drops bytes.
 * No source tells whether a PPA does, so this is only for data that a CRC guards.
 */
bool exchange_can_skip_replies(const struct port *port);
int exchange_skipping_replies(struct cart *cart, const uint8_t *out, uint32_t len);

/* Puts a 0 into the adapter, in place of whatever it holds, and waits for no reply. */
void exchange_leave_zero(struct cart *cart);

#endif
