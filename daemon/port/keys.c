// SPDX-License-Identifier: GPL-2.0-or-later
/* The keys in a port's spec. Two of them say what is plugged into the port. */
#include "daemon/port/backend.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

static int set_adapter(struct port *port, const char *name, struct fault *fault)
{
	for (size_t i = 0; i < ARRAY_SIZE(adapters); i++) {
		if (!strcmp(adapters[i].name, name)) {
			port->adapter = i;
			return 0;
		}
	}
	return fail(fault, XPLORER_ERR_INVALID,
		    "The adapters are none, ppa, commslink and fivewire.",
		    "there is no adapter called \"%.64s\"", name);
}

static int read_key(struct port *port, char *pair, port_key_fn *other, void *data,
		    struct fault *fault)
{
	char *value = pair;
	const char *key = strsep(&value, "=");

	if (value && !strcmp(key, "adapter"))
		return set_adapter(port, value, fault);
	if (!value || strcmp(key, "cart") != 0)
		return other(data, key, value, fault);

	snprintf(port->cart, sizeof(port->cart), "%s", value);
	return 0;
}

int port_read_keys(struct port *port, const char *keys, port_key_fn *other, void *data,
		   struct fault *fault)
{
	char *copy = strdup(keys), *rest = copy;
	int err = 0;

	if (!copy)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	while (!err && rest && *rest)
		err = read_key(port, strsep(&rest, ","), other, data, fault);
	free(copy);
	return err;
}

static int refuse_key(void *data __always_unused, const char *key, const char *value,
		      struct fault *fault)
{
	const char *equals = "=";

	if (!value) {
		equals = "";
		value = "";
	}
	return fail(fault, XPLORER_ERR_INVALID,
		    "A port takes cart= and adapter=, as in parport0,cart=cd64,adapter=ppa.",
		    "a port has no key \"%.64s%s%.64s\"", key, equals, value);
}

int port_read_device(struct port *port, const char *spec, struct fault *fault)
{
	const enum adapter built_in = port->adapter;
	const size_t len = strcspn(spec, ",");
	int err;

	if (len >= sizeof(port->name))
		return fail(fault, XPLORER_ERR_INVALID, "",
			    "the limit of a port's name is %zu bytes", sizeof(port->name) - 1);
	memcpy(port->name, spec, len);
	port->name[len] = '\0';
	if (!spec[len])
		return 0;

	err = port_read_keys(port, spec + len + 1, refuse_key, NULL, fault);
	if (err)
		return err;

	if ((built_in == ADAPTER_COMMSLINK) != (port->adapter == ADAPTER_COMMSLINK))
		return fail(fault, XPLORER_ERR_INVALID,
			    "A Comms Link is a port of its own, such as commslink:0x320.",
			    "%s cannot have a %s", port->name, adapter_title(port->adapter));
	return 0;
}
