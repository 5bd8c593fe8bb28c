/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The client's half of struct cart_ahead: the one chunk of a write that is not confirmed yet. It is
 * kept here, since its piece may have been answered already. No write ends well before it is
 * confirmed, or has been written again.
 */
#ifndef DAEMON_REQUEST_AHEAD_H
#define DAEMON_REQUEST_AHEAD_H

#include "daemon/cart/common/checked.h"

/* It starts as all zeros. */
struct ahead {
	uint64_t ticket; /* or 0 if it has failed */
	uint32_t address;
	uint32_t len; /* or 0 if there is no such chunk */
	uint32_t rewritten;
	uint8_t bytes[CART_MAX_AHEAD];
};

/* As checked_write(). It returns CART_AGAIN too while the chunk before is written again. */
int ahead_write(struct ahead *ahead, struct cart *cart, uint32_t address, const uint8_t *buf,
		uint32_t *len);

/* Takes the next step in making sure of the last chunk: CART_AGAIN, or 0 if none is left. */
int ahead_settle(struct ahead *ahead, struct cart *cart);

#endif
