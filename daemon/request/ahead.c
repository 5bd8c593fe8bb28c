// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/request/ahead.h"

#include <string.h>

static void confirm(struct ahead *ahead, struct cart *cart)
{
	if (ahead->ticket && cart->ops->confirm_write(cart, ahead->ticket))
		ahead->len = 0;
	ahead->ticket = 0;
}

int ahead_settle(struct ahead *ahead, struct cart *cart)
{
	const uint32_t at = ahead->rewritten;
	uint32_t len;
	int err;

	confirm(ahead, cart);
	if (!ahead->len)
		return 0;

	len = ahead->len - at;
	err = checked_write(cart, ahead->address + at, ahead->bytes + at, &len);
	if (err)
		return err;

	ahead->rewritten += len;
	if (ahead->rewritten == ahead->len)
		ahead->len = 0;
	return CART_AGAIN;
}

int ahead_write(struct ahead *ahead, struct cart *cart, uint32_t address, const uint8_t *buf,
		uint32_t *len)
{
	struct cart_ahead offer = { .bytes = buf };
	int err;

	if (ahead->len && !ahead->ticket)
		return ahead_settle(ahead, cart);

	if (cart->ops->confirm_write)
		cart->ahead = &offer;
	err = checked_write(cart, address, buf, len);
	cart->ahead = NULL;
	if (err || !offer.ticket)
		return err;

	/* After a chunk that has failed, the port may have left this one out. */
	confirm(ahead, cart);
	if (ahead->len)
		return CART_AGAIN;

	ahead->ticket = offer.ticket;
	ahead->address = address;
	ahead->len = *len;
	ahead->rewritten = 0;
	memcpy(ahead->bytes, buf, *len);
	return 0;
}
