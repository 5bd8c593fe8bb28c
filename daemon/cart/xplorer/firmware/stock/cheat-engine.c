// SPDX-License-Identifier: GPL-2.0-or-later
/* Commands 41h and 44h. Neither has a checksum. */
#include "daemon/cart/cheat-engine.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <endian.h>
#include <string.h>

#define LIST_FULL 0xff

static int add(struct cart *cart, uint32_t word, uint16_t value, uint8_t *index)
{
	const uint32_t args[] = { htobe32(word), htobe32((uint32_t)value << 16) };
	struct link *link = to_link(cart);
	struct exchange exchange;
	int err;

	err = link_ready(link);
	if (err)
		return err;

	/* The monitor has no engine, so the daemon's takes the cheat. */
	if (link->dialects == DIALECT_MONITOR) {
		*index = LIST_FULL;
		return 0;
	}

	err = stock_choose(link, OP_CHEAT_ADD, &exchange);
	if (err)
		return err;

	memcpy(exchange.args, args, sizeof(args));
	exchange.in = index;
	return link_exchange(link, &exchange);
}

static int remove_row(struct cart *cart, uint8_t index)
{
	struct link *link = to_link(cart);
	struct exchange exchange;
	int err;

	err = link_ready(link);
	if (err)
		return err;

	err = stock_choose(link, OP_CHEAT_REMOVE, &exchange);
	if (err)
		return err;

	exchange.args[0] = index;
	return link_exchange(link, &exchange);
}

/* Beside a game the monitor answers first, while the cart's engine goes on running its rows. */
static int check_remove(struct cart *cart)
{
	struct link *link = to_link(cart);
	const int err = link_ready(link);

	if (err)
		return err;
	if (link->dialects == DIALECT_MONITOR)
		return fail(&cart->fault, XPLORER_ERR_BUSY,
			    "End the trace, profile or debugger first.",
			    "the cart's own cheats stay on while the monitor is beside the game");
	return 0;
}

const struct cheat_engine_ops xplorer_cheat_engine = { add, remove_row, check_remove };
