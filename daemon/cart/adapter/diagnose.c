// SPDX-License-Identifier: GPL-2.0-or-later
/* From the adapter to the firmware, by nothing but the cart's own protocol. */
#include "daemon/cart/adapter/saturn-cd64.h"

#include <string.h>

#include "formats/wording.h"

#define SAMPLE_SIZE KIB(4)
#define SAMPLES	    4

#define CHECK_CABLE "Reseat both plugs, or try a shorter cable that has all 25 wires."

/* No cart answers two zeros with FFh. An idle Saturn cart answers none, so silence is no fault. */
static int probe_data_lines(struct cart *cart, bool *undriven)
{
	uint8_t reply;
	int err;

	*undriven = false;
	err = saturn_cd64_check_safe(cart);
	if (err)
		return err;

	for (int i = 0; i < 2; i++) {
		err = exchange_offer(cart, 0, CART_SHORT_TIMEOUT_MS, &reply);
		if (err == XPLORER_ERR_NO_CONSOLE)
			return 0;
		if (err)
			return err;

		/* Inside a command that was cut, FFh may be data. */
		if (reply != EXCHANGE_UNDRIVEN || *to_saturn_cd64(cart)->unfinished)
			return 0;
	}

	*undriven = true;
	return 0;
}

static bool check_adapter(struct cart *cart, struct findings *findings)
{
	bool undriven;

	if (probe_data_lines(cart, &undriven))
		return found_fault(findings, "adapter", cart->fault.next, "%s", cart->fault.what);
	if (undriven)
		return found_fault(findings, "adapter",
				   "Check that it is plugged in and has power.",
				   "nothing drives the data lines: there is no %s",
				   adapter_title(port_adapter(cart->port)));
	return true;
}

static bool check_firmware(struct cart *cart, struct findings *findings, const char *wake_hint)
{
	const enum adapter adapter = port_adapter(cart->port);
	const char *hint = "Reset the console. Then check cart=, and the data lines.";
	struct cart_info info;
	int err;

	err = cart->ops->get_info(cart, &info);
	if (err == XPLORER_ERR_NO_CONSOLE)
		return found_fault(
			findings, "console", wake_hint,
			"the %s stays busy: the console is off or does not listen, or a cable is out",
			adapter_title(adapter));

	found_ok(findings, "adapter", "the %s exchanges bytes", adapter_title(adapter));
	if (!err)
		return found_ok(findings, "firmware", "%s", info.firmware);

	/* A reset would cut a write of the flash short. */
	if (err == XPLORER_ERR_BUSY)
		hint = cart->fault.next;
	else if (adapter == ADAPTER_PPA)
		hint = "Reset the console. Then check cart=, the data lines, and that the port is set to bidirectional.";
	return found_fault(findings, "firmware", hint, "%s", cart->fault.what);
}

static bool check_noise(struct cart *cart, struct findings *findings, uint32_t rom)
{
	const uint64_t start_ns = port_now_ns(cart->port);
	uint8_t first[SAMPLE_SIZE], again[SAMPLE_SIZE];
	const uint32_t retries = cart->retries;
	unsigned int i, damaged = 0;
	int err = cart_read_by(cart, cart->ops->read, rom, first, sizeof(first));

	for (i = 1; !err && i < SAMPLES; i++) {
		err = cart_read_by(cart, cart->ops->read, rom, again, sizeof(again));
		if (!err && memcmp(first, again, sizeof(first)) != 0)
			damaged++;
	}
	if (err)
		return found_fault(findings, "noise", CHECK_CABLE, "%s", cart->fault.what);

	damaged += cart->retries - retries;
	if (damaged)
		return found_fault(findings, "noise", CHECK_CABLE, "%u reads were damaged in %u KB",
				   damaged, SAMPLES * SAMPLE_SIZE / KIB(1));
	found_ok(findings, "noise", "%u KB came undamaged", SAMPLES * SAMPLE_SIZE / KIB(1));
	return found_ok(findings, "speed", "%.0f KB/s%s",
			SAMPLES * SAMPLE_SIZE / 1024.0 * NS_PER_S /
				(port_now_ns(cart->port) - start_ns),
			text_if(port_is_emulated(cart->port), " (modelled)"));
}

bool saturn_cd64_diagnose(struct cart *cart, struct findings *findings, const char *wake_hint,
			  uint32_t rom)
{
	return check_adapter(cart, findings) && check_firmware(cart, findings, wake_hint) &&
	       check_noise(cart, findings, rom);
}
