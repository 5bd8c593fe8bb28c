// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding how long RxFaster has to pause, the way the maker's updater does: with command 4Eh. */
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#define ROUNDS_AT_ONCE 16
#define MAX_PAUSE_NS   2000000

/* So many in a row have to pass, with a handshake and without. */
static const struct rounds {
	uint32_t first, second;
} rounds_of[] = {
	[CALIBRATION_BRIEF] = { ROUNDS_AT_ONCE, ROUNDS_AT_ONCE },
	[CALIBRATION_FULL] = { 512, 1024 },
};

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

		if (passed) {
			in_a_row += ROUNDS_AT_ONCE;
		} else {
			in_a_row = 0;
			link->pause_ns += link->pause_ns / 8 + 50;
		}
		if (link->pause_ns > MAX_PAUSE_NS)
			return XPLORER_ERR_TIMEOUT;
	}
	return 0;
}

/*
 * The lines have to stay at 00h until the cart has seen that. It shows 15 until then. A cart that
 * goes on showing it has had the time all the same.
 */
static int leave(struct link *link)
{
	uint8_t end = 0;
	struct xplorer_cycle cycles[] = { cycle_data(&end, 1, 0),
					  cycle_wait(PINS_ALL, 0, PROMPT_US) };
	const int err = link_run(link, cycles, ARRAY_SIZE(cycles));

	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

int stock_calibrate(struct link *link, enum calibration calibration)
{
	const struct rounds *rounds = &rounds_of[calibration];
	struct exchange exchange;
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
		err = lengthen_pause(link, 0xf0, true, rounds->first);
	if (!err)
		err = lengthen_pause(link, 0xc0, false, rounds->second);
	if (!err)
		err = leave(link);
	if (err) {
		link_lose_contact(link);
		if (err == XPLORER_ERR_TIMEOUT)
			fault_set(&link->cart.fault, DOCTOR_HINT, "RxFaster's calibration failed");
		return err;
	}

	link_set_resync_state(link, RESYNC_NONE);
	link->calibration = calibration;
	return 0;
}
