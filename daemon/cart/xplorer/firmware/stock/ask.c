// SPDX-License-Identifier: GPL-2.0-or-later
/* Commands of fixed shape that can be sent twice, if this firmware has them. */
#include "daemon/cart/xplorer/link/link.h"

#include <string.h>

/* 2.x is told from 4.x only if the answer matters for @opcode. */
static int find_out(struct link *link, enum opcode opcode)
{
	const int err = link_ready(link);

	if (err || !link_has_two_candidates(link) ||
	    command_find(opcode, link->firmwares, link->place) ||
	    !command_find(opcode, 0, link->place))
		return err;
	return link_find_firmware(link);
}

/* Returns whether @opcode is the way to @what and the helper is not, or an error. */
int link_prefers_firmware(struct link *link, enum opcode opcode, const char *what)
{
	struct cart *cart = &link->cart;
	int err;

	if (cart->method == XPLORER_METHOD_HELPER)
		return false;

	err = find_out(link, opcode);
	if (err)
		return err;
	if (command_find(opcode, link->firmwares, link->place))
		return true;
	if (cart->method == XPLORER_METHOD_AUTO)
		return false;

	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
		    "this firmware has no command for %s in %s", what, link_place_name(link));
}

/* @in gets the reply, and @out is what follows it. */
int link_ask(struct link *link, enum opcode opcode, const uint8_t *args, uint8_t *in,
	     const uint8_t *out)
{
	struct exchange exchange;
	unsigned int tries = 0;
	int err;

	do {
		err = find_out(link, opcode) ?: link_choose(link, opcode, &exchange);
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
