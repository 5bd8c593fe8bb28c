// SPDX-License-Identifier: GPL-2.0-or-later
/* Commands of fixed shape that can be sent twice, if this firmware has them. */
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <string.h>

/* 2.x is told from 4.x only if the answer matters for @opcode. */
static int find_dialect_for(struct link *link, enum opcode opcode)
{
	const int err = link_ready(link);

	if (err || !stock_is_2x_or_4x(link) || command_find(opcode, link->dialects, link->place) ||
	    !command_find(opcode, 0, link->place))
		return err;
	return stock_find_dialect(link);
}

/* *@preferred tells whether @opcode is the way to @what, and the helper is not. */
int stock_is_preferred(struct link *link, enum opcode opcode, const char *what, bool *preferred)
{
	struct cart *cart = &link->cart;
	int err;

	*preferred = false;
	if (cart->method == XPLORER_METHOD_HELPER)
		return 0;

	err = find_dialect_for(link, opcode);
	if (err)
		return err;

	*preferred = command_find(opcode, link->dialects, link->place) != NULL;
	if (*preferred || cart->method == XPLORER_METHOD_AUTO)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
		    "this firmware has no command for %s in %s", what, stock_place_name(link));
}

/* @in gets the reply, and @out is what follows it. */
int stock_ask(struct link *link, enum opcode opcode, const uint8_t *args, uint8_t *in,
	      const uint8_t *out)
{
	struct exchange exchange;
	unsigned int tries = 0;
	int err;

	do {
		err = find_dialect_for(link, opcode);
		if (!err)
			err = stock_choose(link, opcode, &exchange);
		if (err)
			return err;

		if (args)
			memcpy(exchange.args, args, exchange.command->args);
		exchange.in = in;
		exchange.out = out;
		err = link_retry(link, link_exchange(link, &exchange), ++tries);
	} while (err == CART_AGAIN);
	return err;
}
