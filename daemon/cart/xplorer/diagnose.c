// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cart's half of a diagnosis: each line of the cable, then the firmware, the switch and the
 * link's quality. Until the lines are proven, nothing is sent but the prefix and its near misses,
 * since one stuck data line turns a read into a flash command.
 */
#include "daemon/cart/xplorer/xplorer.h"

#include <stdio.h>
#include <string.h>

#define FRAME_MS    21
#define SWITCH_PORT 0x1f060000
#define BIOS_START  0xbfc00000
#define SAMPLE_SIZE KIB(32)
/* A slow port, such as a board's pins, reads only as much of that as fits in this time. */
#define SAMPLE_NS     NS_PER_S
#define STEP_PAUSE_NS (PROMPT_US * NS_PER_US)

#define CABLE_CURE "Use a straight DB25 cable with all 25 wires, and clean both plugs."

static const char *const status_lines[] = { "SLCT (pin 13)", "PE (pin 12)", "BUSY (pin 11)",
					    "/ACK (pin 10)" };

/* What the status lines did. */
struct line_history {
	uint8_t high, low; /* the lines that were ever so */
	unsigned int changes;
	int last;
};

static void see(struct line_history *seen, int nibble)
{
	seen->high |= nibble;
	seen->low |= ~nibble & PINS_ALL;
	seen->changes += seen->last >= 0 && nibble != seen->last;
	seen->last = nibble;
}

/* Sets /SEL, and watches the lines until one changes or @ms have passed. */
static int step(struct link *link, struct line_history *seen, bool select, uint32_t ms)
{
	const unsigned int changes = seen->changes;
	const uint64_t end = port_now_ns(link->cart.port) + ms * NS_PER_MS;
	uint8_t lines;
	int err;

	err = link_run_one(link, cycle_select(select));
	if (err)
		return err;

	do {
		err = link_run_one(link, cycle_pause(STEP_PAUSE_NS));
		if (!err)
			err = link_look(link, &lines);
		if (err)
			return err;

		see(seen, lines);
		if (seen->changes != changes || port_now_ns(link->cart.port) >= end)
			return 0;
	} while (!cart_is_cancelled(&link->cart));
	return XPLORER_ERR_CANCELLED;
}

/*
 * A state query by the clock, so that it goes through whichever line is dead. It is four strobes,
 * and its reply raises and lowers all four lines. Eight strobes hold a whole one, wherever the cart
 * was at the start.
 */
static int watch_query(struct link *link, struct line_history *seen)
{
	uint8_t byte = COMMAND_PREFIX;
	int err = link_run_one(link, cycle_data(&byte, 1, 0));
	int strobe, release_err;

	*seen = (struct line_history){ .last = -1 };
	see(seen, byte); /* the cycle has replaced the byte by the status lines */
	for (strobe = 0; !err && strobe < 8; strobe++) {
		if (strobe)
			err = step(link, seen, true, FRAME_MS);
		else
			err = step(link, seen, true, CART_SHORT_TIMEOUT_MS);
		if (!err)
			err = step(link, seen, false, 0);
	}

	link_set_resync_state(link, RESYNC_UNKNOWN);
	link_lose_contact(link);
	release_err = link_run_one(link, cycle_select(false));
	if (release_err)
		return release_err;
	return err;
}

static bool report_silence(const struct line_history *seen, struct findings *findings)
{
	if (seen->last == PINS_ALL)
		return found_fault(
			findings, "cable",
			"Plug the cable into the cart and the PC, and switch the console on.",
			"all four status lines float high, so no powered cart is there");
	if (seen->last == PIN_ACK)
		return found_fault(
			findings, "select", CABLE_CURE,
			"the cart acknowledges a strobe that never ends: /SEL (pin 17) is stuck high or cut");
	return found_fault(
		findings, "answer",
		"Switch the console on. In a game, set the cart's switch to ON; if it is, this game never calls the cart, so reset into the menu. If the menu is silent too, check /SEL (pin 17). Unirom 8 never answers.",
		"the cart does not answer a strobe (status lines %Xh)", seen->last);
}

static const char *stuck_at(bool is_high)
{
	if (is_high)
		return "stuck high or cut";
	return "stuck low";
}

static bool report_status_lines(const struct line_history *seen, struct findings *findings)
{
	unsigned int i;

	if (!seen->changes)
		return report_silence(seen, findings);
	found_ok(findings, "cable", "the cart answers a strobe");

	if (!(seen->high & seen->low & ~PIN_ACK))
		return found_fault(
			findings, "data", CABLE_CURE,
			"the cart takes bytes and understands none: one of D0 to D7 (pins 2 to 9) is stuck or cut");

	for (i = 0; i < ARRAY_SIZE(status_lines); i++)
		if (!((seen->high & seen->low) >> i & 1))
			return found_fault(findings, "status", CABLE_CURE, "%s is %s",
					   status_lines[i], stuck_at(seen->high >> i & 1));
	return found_ok(findings, "status", "SLCT, PE, BUSY and /ACK all move");
}

/*
 * Sends the prefix with one bit flipped, then the prefix. If the cart replies, the flipped bit
 * never reached it. *@stuck tells whether that is so.
 */
static int test_data_line(struct link *link, unsigned int line, bool *stuck)
{
	uint8_t near_miss = COMMAND_PREFIX ^ 1 << line, prefix = COMMAND_PREFIX, reply;
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, &prefix, 1, BODY_US),
		cycle_wait(PINS_TALK, PINS_TALK, PROMPT_US),
	};
	int err;

	link_set_resync_state(link, RESYNC_UNKNOWN);
	err = link_run_one(link, cycle_on(XPLORER_CYCLE_TX, &near_miss, 1, BODY_US));
	if (!err || err == XPLORER_ERR_TIMEOUT)
		err = link_run(link, cycles, ARRAY_SIZE(cycles));

	*stuck = !err;
	if (err == XPLORER_ERR_TIMEOUT)
		err = link_run(link, cycles, ARRAY_SIZE(cycles));
	if (!err)
		err = link_run_one(link, cycle_on(XPLORER_CYCLE_RX, &reply, 1, BODY_US));
	if (err == XPLORER_ERR_TIMEOUT)
		return link_no_answer(link);
	if (!err)
		link_set_resync_state(link, RESYNC_NONE);
	return err;
}

/* Each of these sets *@go_on if the diagnosis can go on. */

static int check_data_lines(struct link *link, struct findings *findings, bool *go_on)
{
	bool stuck;
	int err;

	for (unsigned int line = 0; line < 8; line++) {
		err = test_data_line(link, line, &stuck);
		if (err)
			return err;
		if (stuck) {
			found_fault(findings, "data", CABLE_CURE, "D%u (pin %u) is %s", line,
				    line + 2, stuck_at(COMMAND_PREFIX >> line & 1));
			return 0;
		}
	}
	*go_on = found_ok(findings, "data", "D0 to D7 all move");
	return 0;
}

static void report_cut_command(struct link *link, struct findings *findings)
{
	const struct fault why = link->cart.fault;
	uint8_t lines;

	if (!link_look(link, &lines) && lines == PINS_ALL)
		report_silence(&(struct line_history){ .last = lines }, findings);
	else
		found_fault(findings, "step", why.next, "a command was cut off; %s", why.what);
}

static void report_other_firmware(const struct link *link, struct findings *findings)
{
	if (link->firmware->is_unsupported)
		found_fault(findings, "firmware", link->firmware->advice,
			    "the cart answers, but this tool cannot talk to %s",
			    firmware_name(link));
	else
		found_note(findings, "firmware", "",
			   "%s answers; the tests of single lines need stock firmware",
			   firmware_name(link));
}

static int check_cable(struct link *link, struct findings *findings, bool *go_on)
{
	struct line_history seen;
	int err = link_identify(link);

	if (err == XPLORER_ERR_CANCELLED || err == XPLORER_ERR_NO_PORT || err == XPLORER_ERR_BUSY)
		return err;
	if (!err && link->dialects == DIALECT_NONE) {
		report_other_firmware(link, findings);
		return 0;
	}
	if (err && link_is_in_doubt(link)) {
		report_cut_command(link, findings);
		return 0;
	}

	err = watch_query(link, &seen);
	if (err)
		return err;
	if (link->peer == PEER_PROGRAM && !seen.changes && !seen.last) {
		found_fault(findings, "answer", AFTER_RUN_HINT,
			    "the cart does not answer a strobe");
		return 0;
	}
	if (!report_status_lines(&seen, findings))
		return 0;

	err = link_identify(link);
	if (err)
		return err;
	return check_data_lines(link, findings, go_on);
}

static int check_firmware(struct link *link, struct findings *findings, bool *go_on)
{
	const int err = stock_find_dialect(link);

	if (err)
		return err;

	if (link->dialects == DIALECT_MONITOR)
		found_ok(findings, "firmware", "the monitor answers, beside a program");
	else if (link->dialects == DIALECT_PARKED)
		found_note(findings, "firmware", "`xplorer reboot` brings the menu back.",
			   "a write has covered the menu, and our stub answers");
	else
		found_ok(findings, "firmware", "stock %s, in %s", firmware_name(link),
			 stock_place_name(link));
	*go_on = true;
	return 0;
}

static int check_switch(struct link *link, struct findings *findings, bool *go_on)
{
	uint8_t level;
	uint32_t len = sizeof(level);
	const int err = stock_read(&link->cart, SWITCH_PORT, &level, &len, XPLORER_READ_RX);

	if (err)
		return err;

	if (level & 1)
		found_ok(findings, "switch", "ON");
	else
		found_note(findings, "switch", "Set it to ON before a game starts.",
			   "OFF, so the cart will not listen in a game");
	*go_on = true;
	return 0;
}

/* @fastest is in bytes a second. */
static bool report_quality(struct link *link, struct findings *findings, uint32_t retries,
			   uint32_t size, uint64_t fastest)
{
	const char *remark = "";
	if (retries && link->settle && retries <= 3)
		return found_note(findings, "quality", "A shorter cable may be twice as fast.",
				  "the status lines settle apart, so each is read twice");
	if (retries)
		return found_fault(
			findings, "quality",
			"Use a short, shielded cable, and clean the console's expansion port.",
			"noise: %u commands had to be sent again in %u KB", retries, size / KIB(1));
	if (fastest < KIB(20))
		return found_note(findings, "quality", "Try another port, or the module.",
				  "the link is slow: %u KB/s", (unsigned int)(fastest / KIB(1)));
	if (port_is_emulated(link->cart.port))
		remark = " (modelled)";
	return found_ok(findings, "quality", "%u KB read without an error, at %u KB/s%s",
			size / KIB(1), (unsigned int)(fastest / KIB(1)), remark);
}

static int check_quality(struct link *link, struct findings *findings, bool *go_on)
{
	struct cart *cart = &link->cart;
	uint64_t start, deadline, fastest = 0;
	uint8_t chunk[CHUNK_SIZE];
	uint32_t retries, at, len;
	int err;

	/* Start from the plain way of reading, to see whether it still fails. */
	err = link_freeze(cart, true);
	link->settle = 0;
	if (err)
		return err;

	retries = cart->retries;
	deadline = port_now_ns(cart->port) + SAMPLE_NS;
	for (at = 0; at < SAMPLE_SIZE && port_now_ns(cart->port) < deadline; at += len) {
		start = port_now_ns(cart->port);
		len = SAMPLE_SIZE - at;
		err = stock_read(cart, BIOS_START + at, chunk, &len, 0);
		if (err)
			return err;
		fastest = MAX(fastest, len * NS_PER_S / (port_now_ns(cart->port) - start + 1));
	}

	*go_on = report_quality(link, findings, cart->retries - retries, at, fastest);
	return 0;
}

int xplorer_check_cart(struct cart *cart, struct findings *findings)
{
	static const struct {
		const char *name;
		int (*run)(struct link *link, struct findings *findings, bool *go_on);
	} checks[] = {
		{ "firmware", check_cable },
		{ "firmware", check_firmware },
		{ "quality", check_switch },
		{ "quality", check_quality },
	};
	bool go_on = true;
	const char *cure;
	int err;

	for (size_t i = 0; go_on && i < ARRAY_SIZE(checks); i++) {
		go_on = false;
		err = checks[i].run(to_link(cart), findings, &go_on);
		if (err == XPLORER_ERR_CANCELLED)
			return err;
		if (err) {
			if (strstr(cart->fault.next, DOCTOR_HINT))
				cure = CABLE_CURE;
			else
				cure = cart->fault.next;
			found_fault(findings, checks[i].name, cure, "%s", cart->fault.what);
		}
	}
	return 0;
}
