// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/port/gpio/wiring.h"
#include "daemon/port/backend.h"

#include <stdlib.h>
#include <string.h>

#define CHIP_PREFIX "gpiochip"
#define MAX_DIGITS  4

#define KEYS_HINT "The keys are d0 to d7, sel, ack, busy, pe, slct and cart, as in gpio:0,ack=6."

/* The default is the wiring of xpp, in the numbers of a Raspberry Pi's header. */
static const struct {
	const char *key;
	uint32_t line;
} signals[SIGNAL_COUNT] = {
	[SIGNAL_D0] = { "d0", 17 },	[SIGNAL_D0 + 1] = { "d1", 18 },
	[SIGNAL_D0 + 2] = { "d2", 27 }, [SIGNAL_D0 + 3] = { "d3", 22 },
	[SIGNAL_D0 + 4] = { "d4", 23 }, [SIGNAL_D0 + 5] = { "d5", 24 },
	[SIGNAL_D0 + 6] = { "d6", 25 }, [SIGNAL_D7] = { "d7", 4 },
	[SIGNAL_SEL] = { "sel", 12 },	[SIGNAL_SLCT] = { "slct", 16 },
	[SIGNAL_PE] = { "pe", 20 },	[SIGNAL_BUSY] = { "busy", 21 },
	[SIGNAL_ACK] = { "ack", 5 },
};

const char *wiring_key(enum signal signal)
{
	return signals[signal].key;
}

/* Whether @text is a decimal number, up to its end or to a comma. */
static bool read_number(const char *text, uint32_t *number)
{
	const size_t digits = strspn(text, "0123456789");

	if (!digits || digits > MAX_DIGITS || digits != strcspn(text, ","))
		return false;

	*number = strtoul(text, NULL, 10);
	return true;
}

static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct wiring *wiring = data;

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (strcmp(key, signals[signal].key) != 0)
			continue;
		if (value && read_number(value, &wiring->lines[signal]))
			return 0;
		return fail(fault, XPLORER_ERR_INVALID, KEYS_HINT,
			    "the key %s needs the number of a GPIO line", key);
	}
	return fail(fault, XPLORER_ERR_INVALID, KEYS_HINT, "a GPIO port has no key \"%.64s\"", key);
}

static int check_distinct(const struct wiring *wiring, struct fault *fault)
{
	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		for (enum signal other = 0; other < signal; other++)
			if (wiring->lines[other] == wiring->lines[signal])
				return fail(fault, XPLORER_ERR_INVALID,
					    "A signal that has no key keeps its default line.",
					    "%s and %s are both on GPIO line %u", wiring_key(other),
					    wiring_key(signal), wiring->lines[signal]);
	return 0;
}

int wiring_read(struct wiring *wiring, struct port *port, const char *args, struct fault *fault)
{
	const char *keys = strchr(args, ',');
	const char *number = args;
	int err;

	if (!strncmp(args, CHIP_PREFIX, strlen(CHIP_PREFIX)))
		number += strlen(CHIP_PREFIX);
	if (!read_number(number, &wiring->chip))
		return fail(fault, XPLORER_ERR_INVALID,
			    "Name one such as gpio:gpiochip0. `gpiodetect` lists them.",
			    "there is no GPIO chip called \"%.*s\"", (int)strcspn(args, ","), args);

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
		wiring->lines[signal] = signals[signal].line;
	if (!keys)
		return 0;

	err = port_read_keys(port, keys + 1, take_key, wiring, fault);
	if (err)
		return err;

	if (port_adapter(port) != ADAPTER_NONE)
		return fail(fault, XPLORER_ERR_INVALID, "Use a parallel port for it.",
			    "a GPIO port has the lines of an Xplorer's cable, not those of a %s",
			    adapter_title(port_adapter(port)));
	return check_distinct(wiring, fault);
}
