// SPDX-License-Identifier: GPL-2.0-or-later
/* The keys of a mame: port. */
#include "daemon/port/mame/mame.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_ACCESS_NS 1000
#define MIN_ACCESS_NS	  100
#define MAX_ACCESS_NS	  100000

#define KEYS_HINT "Its keys are bios, rom, card1, card2, switch, window and access_ns."

static int take_on_off(const char *key, const char *value, bool *on, struct fault *fault)
{
	*on = !strcmp(value, "on");
	if (*on || !strcmp(value, "off"))
		return 0;
	return fail(fault, XPLORER_ERR_INVALID, "It takes on or off.", "%s cannot be \"%.64s\"",
		    key, value);
}

static int take_access_ns(const char *value, uint32_t *ns, struct fault *fault)
{
	char *end;
	const unsigned long number = strtoul(value, &end, 10);

	if (*end || number < MIN_ACCESS_NS || number > MAX_ACCESS_NS)
		return fail(fault, XPLORER_ERR_INVALID, "A PC's port takes about 1000.",
			    "access_ns must be from %d to %d", MIN_ACCESS_NS, MAX_ACCESS_NS);
	*ns = number;
	return 0;
}

static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct mame_config *config = data;

	if (!value)
		return fail(fault, XPLORER_ERR_INVALID,
			    "Write key=value. A path cannot hold a comma.",
			    "\"%.64s\" has no value", key);

	if (!strcmp(key, "bios"))
		return mame_read_bios(value, &config->bios, fault);
	if (!strcmp(key, "rom"))
		return mame_read_rom(value, &config->rom, fault);
	if (!strcmp(key, "card1"))
		return mame_check_card(value, config->cards[0], fault);
	if (!strcmp(key, "card2"))
		return mame_check_card(value, config->cards[1], fault);
	if (!strcmp(key, "switch"))
		return take_on_off(key, value, &config->switch_on, fault);
	if (!strcmp(key, "window"))
		return take_on_off(key, value, &config->window, fault);
	if (!strcmp(key, "access_ns"))
		return take_access_ns(value, &config->access_ns, fault);
	return fail(fault, XPLORER_ERR_INVALID, KEYS_HINT, "a mame: port has no key \"%.64s\"",
		    key);
}

static int check_config(const struct port *port, const struct mame_config *config,
			struct fault *fault)
{
	const char *missing = NULL;

	if (!config->bios.size)
		missing = "bios";
	else if (!config->rom.size)
		missing = "rom";
	if (missing)
		return fail(
			fault, XPLORER_ERR_INVALID,
			"Name a PlayStation BIOS and a cart's firmware: mame:bios=FILE,rom=FILE.",
			"the mame: port lacks its %s=", missing);

	if (*port->cart && strcmp(port->cart, "xplorer") != 0)
		return fail(fault, XPLORER_ERR_INVALID, "Leave out cart=.",
			    "the cart of a mame: port is an Xplorer");

	if (*config->cards[0] && !strcmp(config->cards[0], config->cards[1]))
		return fail(fault, XPLORER_ERR_INVALID, "Give each slot a file of its own.",
			    "card1 and card2 are the same file");
	return 0;
}

int mame_read_config(struct port *port, const char *keys, struct mame_config *config,
		     struct fault *fault)
{
	int err;

	config->access_ns = DEFAULT_ACCESS_NS;
	config->switch_on = true;
	err = port_read_keys(port, keys, take_key, config, fault);
	if (err)
		return err;

	err = check_config(port, config, fault);
	if (err)
		return err;

	return mame_find(config->program, fault);
}
