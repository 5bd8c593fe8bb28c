// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/drivers.h"
#include "daemon/base/util.h"

#include <stdio.h>
#include <string.h>

#define ON(adapter) (1U << ADAPTER_##adapter)

struct driver {
	const char *cart; /* as the user names it */
	const struct cart_ops *ops;
	unsigned int adapters;
};

/* A port that names no cart gets the first that goes with its adapter. */
static const struct driver drivers[] = {
	{ "xplorer", &xplorer_cart_ops, ON(NONE) | ON(FIVEWIRE) },
	{ "xplorer64", &xplorer64_cart_ops, ON(NONE) },
	{ "datel", &datel_cart_ops, ON(PPA) | ON(COMMSLINK) },
	{ "datel", &fivewire_cart_ops, ON(FIVEWIRE) },
	{ "saturn", &saturn_cart_ops, ON(PPA) | ON(COMMSLINK) },
	{ "cd64", &cd64_cart_ops, ON(PPA) | ON(COMMSLINK) },
	{ "par3", &datel_cart_ops, ON(PPA) | ON(COMMSLINK) },
};

#define for_each_driver(driver) \
	for ((driver) = drivers; (driver) < drivers + ARRAY_SIZE(drivers); (driver)++)

static void append(char *list, size_t size, const char *word)
{
	const size_t len = strlen(list);

	snprintf(list + len, size - len, " %s", word);
}

static void refuse_name(const char *cart, struct fault *fault)
{
	char hint[sizeof(fault->next)] = "cart= takes one of:";
	const struct driver *driver;

	for_each_driver(driver)
		if (driver == drivers || strcmp(driver->cart, driver[-1].cart) != 0)
			append(hint, sizeof(hint), driver->cart);
	fault_set(fault, hint, "there is no driver for a cart called \"%s\"", cart);
}

static void refuse_adapter(const char *cart, unsigned int adapters, enum adapter named,
			   struct fault *fault)
{
	char hint[sizeof(fault->next)] = "Name the port's adapter= as one of:";
	enum adapter adapter;

	for (adapter = ADAPTER_NONE; adapters >> adapter; adapter++)
		if (adapters >> adapter & 1)
			append(hint, sizeof(hint), adapter_name(adapter));
	fault_set(fault, hint, "cart=%s does not work over a %s", cart, adapter_title(named));
}

const struct cart_ops *driver_for(const struct port *port, struct fault *fault)
{
	const enum adapter adapter = port_adapter(port);
	const char *cart = port_cart(port);
	const struct driver *driver;
	unsigned int others = 0;

	for_each_driver(driver) {
		if (*cart && strcmp(cart, driver->cart) != 0)
			continue;
		if (driver->adapters >> adapter & 1)
			return driver->ops;
		others |= driver->adapters;
	}

	if (others && *cart)
		refuse_adapter(cart, others, adapter, fault);
	else
		refuse_name(cart, fault);
	return NULL;
}
