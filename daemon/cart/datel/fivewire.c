// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A cart behind a FiveWire cable. Its wiring is published and its protocol is not, so the port's
 * reset line is all that is used.
 */
#include "daemon/cart/cart.h"

#include <stdlib.h>

static struct cart *create(struct port *port, const char *journal __always_unused)
{
	struct cart *cart = calloc(1, sizeof(*cart));

	if (cart)
		*cart = (struct cart){ .ops = &fivewire_cart_ops, .port = port };
	return cart;
}

static void destroy(struct cart *cart)
{
	free(cart);
}

static int get_state(struct cart *cart __always_unused, enum xplorer_state *state)
{
	*state = XPLORER_STATE_OFF;
	return 0;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	*info = (struct cart_info){ "unknown", XPLORER_STATE_OFF, 0 };
	return port_open(cart->port, &cart->fault);
}

static int diagnose(struct cart *cart __always_unused, struct findings *findings)
{
	found_note(
		findings, "adapter", "Anything more needs a PPA or a Comms Link.",
		"FiveWire's transfers are not documented, so only `xplorer reboot --hard` works");
	return 0;
}

const struct cart_ops fivewire_cart_ops = {
	.name = "datel",
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.diagnose = diagnose,
};
