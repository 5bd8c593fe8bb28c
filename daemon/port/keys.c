// SPDX-License-Identifier: GPL-2.0-or-later
/* A port as the user names it: where it is, and what hangs on it. */
#include "daemon/port/backend.h"

#include <stdio.h>
#include <string.h>

#define CART_KEY    "cart="
#define ADAPTER_KEY "adapter="

static const struct {
	const char *name, *title;
} adapters[] = {
	[ADAPTER_NONE] = { "none", "plain cable" },
	[ADAPTER_PPA] = { "ppa", "PPA" },
	[ADAPTER_COMMSLINK] = { "commslink", "Comms Link" },
	[ADAPTER_FIVEWIRE] = { "fivewire", "FiveWire cable" },
};

const char *adapter_name(enum adapter adapter)
{
	return adapters[adapter].name;
}

const char *adapter_title(enum adapter adapter)
{
	return adapters[adapter].title;
}

static int set_adapter(struct port *port, const char *name, size_t len, struct fault *fault)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(adapters); i++) {
		if (strlen(adapters[i].name) == len && !strncmp(adapters[i].name, name, len)) {
			port->adapter = i;
			return 0;
		}
	}
	return fail(fault, XPLORER_ERR_INVALID,
		    "The adapters are none, ppa, commslink and fivewire.",
		    "there is no adapter called \"%.*s\"", (int)MIN(len, 64), name);
}

static const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

int spec_read_keys(struct port *port, const char *keys, bool others, struct fault *fault)
{
	const char *cart, *adapter, *end;
	int err = 0;

	for (; !err && *keys; keys = *end ? end + 1 : end) {
		end = strchrnul(keys, ',');
		cart = after(keys, CART_KEY);
		adapter = after(keys, ADAPTER_KEY);

		if (cart)
			snprintf(port->cart, sizeof(port->cart), "%.*s", (int)(end - cart), cart);
		else if (adapter)
			err = set_adapter(port, adapter, end - adapter, fault);
		else if (!others)
			err = fail(
				fault, XPLORER_ERR_INVALID,
				"A port takes cart= and adapter=, as in parport0,cart=cd64,adapter=ppa.",
				"a port has no key \"%.*s\"", (int)MIN(end - keys, 64), keys);
	}
	return err;
}

int spec_read_device(struct port *port, const char *spec, struct fault *fault)
{
	const char *end = strchrnul(spec, ',');
	const bool card = after(spec, COMMSLINK_PREFIX);
	int err;

	if ((size_t)(end - spec) >= sizeof(port->spec))
		return fail(fault, XPLORER_ERR_INVALID, "",
			    "the limit of a port's name is %zu bytes", sizeof(port->spec) - 1);
	memcpy(port->spec, spec, end - spec);

	port->adapter = card ? ADAPTER_COMMSLINK : ADAPTER_NONE;
	err = spec_read_keys(port, *end ? end + 1 : end, false, fault);
	if (err)
		return err;

	if (card != (port->adapter == ADAPTER_COMMSLINK))
		return fail(fault, XPLORER_ERR_INVALID,
			    "A Comms Link is a port of its own, such as commslink:0x320.",
			    "%s cannot have a %s", port->spec, adapter_title(port->adapter));
	return card ? commslink_choose(port, fault) : device_choose(port, fault);
}
