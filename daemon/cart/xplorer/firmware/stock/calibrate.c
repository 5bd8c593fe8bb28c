// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding how long RxFaster has to pause, the way the maker's updater does: with command 4Eh. */
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#define FIRST_ROUNDS   512
#define SECOND_ROUNDS  1024
#define ROUNDS_AT_ONCE 16
#define MAX_PAUSE_NS   2000000

/* Puts @data on the lines, and waits for the cart to show @nibble. */
static int signal_and_wait(struct link *link, uint8_t data, uint8_t nibble)
{
	struct xplorer_cycle cycles[] = { cycle_data(&data, 1, 0),
					  cycle_wait(PINS_ALL, nibble, BODY_US) };

	return link_run(link, cycles, ARRAY_SIZE(cycles));
}

/*
 * The cart mirrors the low four data lines. A round shows it 0 and 15 under @group, and in the
 * first half meets it again by a handshake. *@passed tells whether all rounds did.
 */
static int run_rounds(struct link *link, uint8_t group, bool handshake, bool *passed)
{
	struct xplorer_cycle cycles[4 * ROUNDS_AT_ONCE];
	uint8_t bytes[ROUNDS_AT_ONCE][4];
	uint32_t count = 0, i;
	int err;

	for (i = 0; i < ROUNDS_AT_ONCE; i++) {
		bytes[i][0] = group;
		bytes[i][1] = group | 0xf;
		bytes[i][2] = 0xf3;
		bytes[i][3] = 0xff;
		cycles[count++] = cycle_data(&bytes[i][0], 2, link->pause_ns);
		if (!handshake)
			continue;
		cycles[count++] = cycle_data(&bytes[i][2], 1, 0);
		cycles[count++] = cycle_wait(PINS_ALL, 5, BODY_US);
		cycles[count++] = cycle_data(&bytes[i][3], 1, link->pause_ns);
	}

	err = link_run(link, cycles, count);
	*passed = true;
	for (i = 0; i < ROUNDS_AT_ONCE; i++)
		if (bytes[i][0] != 0 || bytes[i][1] != 0xf)
			*passed = false;
	return err;
}

static int lengthen_pause(struct link *link, uint8_t group, bool handshake, uint32_t rounds)
{
	uint32_t in_a_row = 0;
	bool passed;
	int err;

	while (in_a_row < rounds) {
		err = run_rounds(link, group, handshake, &passed);
		if (err)
			return err;

		in_a_row = passed ? in_a_row + ROUNDS_AT_ONCE : 0;
		if (!passed)
			link->pause_ns += link->pause_ns / 8 + 50;
		if (link->pause_ns > MAX_PAUSE_NS)
			return XPLORER_ERR_TIMEOUT;
	}
	return 0;
}

int stock_calibrate(struct link *link)
{
	struct exchange exchange;
	uint8_t end = 0;
	int err;

	err = stock_choose(link, OP_CALIBRATE, &exchange);
	if (err == XPLORER_ERR_UNSUPPORTED)
		return fail(&link->cart.fault, err, "Leave out --cycle, to read by RxFast.",
			    "the firmware has RxFaster only in its menu");
	err = link_exchange(link, &exchange);
	if (err)
		return err;

	link_set_resync_state(link, RESYNC_UNKNOWN);
	link->pause_ns = 0;
	err = signal_and_wait(link, 0x00, 4);
	if (!err)
		err = signal_and_wait(link, 0xf3, 14);
	if (!err)
		err = lengthen_pause(link, 0xf0, true, FIRST_ROUNDS);
	if (!err)
		err = lengthen_pause(link, 0xc0, false, SECOND_ROUNDS);
	if (!err)
		err = link_run_one(link, cycle_data(&end, 1, PROMPT_US * NS_PER_US));
	if (err) {
		link_lose_contact(link);
		if (err == XPLORER_ERR_TIMEOUT)
			fault_set(&link->cart.fault, DOCTOR_HINT, "RxFaster's calibration failed");
		return err;
	}

	link_set_resync_state(link, RESYNC_NONE);
	link->calibrated = true;
	return 0;
}
