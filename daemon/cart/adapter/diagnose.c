// SPDX-License-Identifier: GPL-2.0-or-later
/* From the adapter to the firmware, by nothing but the cart's own protocol. */
#include "daemon/cart/adapter/memory-cart.h"

#include <string.h>

#define SAMPLE_SIZE KIB(4)
#define SAMPLES	    4

#define CHECK_CABLE "Reseat both plugs, or try a shorter cable that has all 25 wires."

/* No cart answers a zero with FFh, which is what data lines read that nothing drives. */
static bool check_adapter(struct cart *cart, struct findings *findings, const char *wake_hint)
{
	const char *title = adapter_title(port_adapter(cart->port));
	const int reply = plain_check_seal(cart) ?: exchange_offer(cart, 0, cart->patience_ms);

	if (reply == XPLORER_ERR_NO_CONSOLE)
		return found_fault(
			findings, "console", wake_hint,
			"the %s stays busy: the console is off or does not listen, or a cable is out",
			title);
	if (reply < 0)
		return found_fault(findings, "adapter", cart->fault.next, "%s", cart->fault.what);

	if (reply == PLAIN_UNDRIVEN && !*to_plain(cart)->owed &&
	    exchange_byte(cart, 0) == PLAIN_UNDRIVEN)
		return found_fault(findings, "adapter",
				   "Check that it is plugged in and has power.",
				   "nothing drives the data lines: there is no %s", title);
	return found_ok(findings, "adapter", "the %s exchanges bytes", title);
}

static bool check_firmware(struct cart *cart, struct findings *findings)
{
	struct cart_info info;
	const int err = cart->ops->get_info(cart, &info);

	if (!err)
		return found_ok(findings, "firmware", "%s", info.firmware);
	return found_fault(
		findings, "firmware",
		port_adapter(cart->port) == ADAPTER_PPA
			? "Reset the console. Then check cart=, the data lines, and that the port is set to bidirectional."
			: "Reset the console. Then check cart=, and the data lines.",
		"%s", cart->fault.what);
}

static bool check_noise(struct cart *cart, struct findings *findings, uint32_t rom)
{
	const uint64_t start_ns = port_now_ns(cart->port);
	uint8_t first[SAMPLE_SIZE], again[SAMPLE_SIZE];
	const uint32_t retries = cart->retries;
	unsigned int i, damaged = 0;
	int err = cart_read_all(cart, rom, first, sizeof(first));

	for (i = 1; !err && i < SAMPLES; i++) {
		err = cart_read_all(cart, rom, again, sizeof(again));
		damaged += !err && memcmp(first, again, sizeof(first)) != 0;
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
			port_is_emulated(cart->port) ? " (modelled)" : "");
}

bool plain_diagnose(struct cart *cart, struct findings *findings, const char *wake_hint,
		    uint32_t rom)
{
	return check_adapter(cart, findings, wake_hint) && check_firmware(cart, findings) &&
	       check_noise(cart, findings, rom);
}
