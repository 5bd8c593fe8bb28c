// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writing a block before the last one's seal has come back, so that a port with a long round trip
 * never rests. Nothing is sent again here: see struct cart_ahead.
 */
#include "daemon/cart/helper/inside.h"

/* A shorter block takes less time than the round trip that it would hide. */
#define MIN_AHEAD KIB(4)

static struct ahead_block *block_of(struct helper *helper, uint64_t ticket)
{
	return &helper->ahead.blocks[ticket % ARRAY_SIZE(helper->ahead.blocks)];
}

/*
 * After a failure the blocks are shorter, and each is checked at once until they have grown again.
 */
bool ahead_is_allowed(const struct helper *helper, const uint8_t *buf, uint32_t len)
{
	const struct cart *cart = helper->cart;

	return cart->ahead && cart->ahead->bytes == buf && port_can_submit(cart->port) &&
	       !port_exchanges(cart->port) && len >= MIN_AHEAD &&
	       helper->writing.block == MAX_BLOCK;
}

int ahead_submit(struct helper *helper, const struct request *request)
{
	struct cart *cart = helper->cart;
	struct ahead_block *block;
	int err;

	helper->ahead.last_ticket++;
	block = block_of(helper, helper->ahead.last_ticket);
	port_await(cart->port, &block->submitted);

	block->ticket = helper->ahead.last_ticket;
	request_plan(helper, request, &block->batch);
	block->submitted =
		(struct port_batch){ .cycles = block->batch.cycles, .count = block->batch.count };
	err = port_submit(cart->port, &block->submitted, &cart->fault);
	if (err) {
		helper->listening = false;
		return err;
	}

	cart->ahead->ticket = block->ticket;
	return 0;
}

bool helper_confirm_write(struct cart *cart, uint64_t ticket)
{
	struct helper *helper = cart->helper;
	struct ahead_block *block = block_of(helper, ticket);

	/* Another client's blocks have taken its place. */
	if (block->ticket != ticket)
		return false;

	if (!port_await(cart->port, &block->submitted))
		helper->listening = false;
	else if (request_is_sealed(&block->batch, block->batch.data_crc))
		return true;

	helper->writing.block = MAX(helper->writing.block / 2, MIN_BLOCK);
	cart->retries++;
	return false;
}
