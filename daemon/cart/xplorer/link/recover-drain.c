// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading out a cart that talks, in whichever cycle it does. */
#include "daemon/cart/xplorer/link/recover.h"

/* Past these a stream is not the rest of one of our chunks: its length was damaged. */
#define MAX_STROBES (2 * KIB(72))
#define MAX_ROUNDS  KIB(72)

#define BREAKPOINT_BYTES 128

/* An Rx byte is two strobes. Counting from the last one also finds a byte that was half read. */
static void find_breakpoint(struct link *link, const uint8_t *ring, uint32_t size, uint32_t strobes)
{
	uint8_t bytes[1 + BREAKPOINT_BYTES];
	uint32_t i, at;

	if (strobes < 2 * sizeof(bytes) || strobes > 2 * sizeof(bytes) + 2 || !link->cart.host)
		return;

	for (i = 0, at = strobes - 2 * sizeof(bytes); i < sizeof(bytes); i++, at += 2)
		bytes[i] = (ring[at % size] >> 4) << 6 | (ring[at % size] & 7) << 3 |
			   (ring[(at + 1) % size] >> 4 & 7);
	if (bytes[0] == 'K')
		link->cart.host->breakpoint(link->cart.host, bytes + 1, BREAKPOINT_BYTES);
}

/*
 * Strobes for as long as the cart talks, starting only if all of @lead is high. Should the cart be
 * listening after all, it gets @data. Returns the number of strobes, or an error.
 */
int link_drain(struct link *link, uint8_t lead, uint8_t data)
{
	uint8_t parts[2 * (2 + BREAKPOINT_BYTES)];
	uint32_t strobes = 0, unheeded = 0;
	int err = link_run_one(link, cycle_data(&data, 1, 0));

	while (!err && strobes < MAX_STROBES) {
		struct xplorer_cycle strobe[] = { cycle_wait(lead, lead, PROMPT_US),
						  cycle_select(true),
						  cycle_wait(PIN_ACK, 0, PROMPT_US),
						  cycle_select(false) };

		err = link_run(link, strobe, ARRAY_SIZE(strobe));
		if (!err) {
			parts[strobes++ % sizeof(parts)] = strobe[0].result << 4 | strobe[2].result;
			lead = PIN_ACK;
		} else if (err == XPLORER_ERR_TIMEOUT &&
			   strobe[0].stage != XPLORER_STAGE_COMPLETE) {
			if (link->record->debt == DEBT_UNKNOWN)
				find_breakpoint(link, parts, sizeof(parts), strobes);
			return strobes;
		} else if (err == XPLORER_ERR_TIMEOUT) {
			/* A fast read may end on a high /ACK. Twice in a row, it is no cart. */
			err = link_run_one(link, cycle_select(false));
			if (!err && (unheeded++ || link->record->debt == DEBT_DOUBT))
				return link_no_answer(link);
		}
	}
	return err ? err : link_needs_reset(link, "the cart does not stop sending");
}

/* Runs @rounds of the requests that pace a fast read. Returns whether pins moved, or an error. */
static int request_parts(struct link *link, uint32_t rounds, uint32_t pause_ns)
{
	static const uint8_t round[] = { 0x00, 0xec, 0x01, 0x02, 0x04 };
	uint8_t steps[64 * sizeof(round)];
	const uint32_t len = rounds * sizeof(round);
	const int before = link_look(link);
	uint32_t i;
	int err;

	if (before < 0)
		return before;

	for (i = 0; i < len; i++)
		steps[i] = round[i % sizeof(round)];
	err = link_run_one(link, cycle_data(steps, len, pause_ns));
	for (i = 0; !err && i < len; i++)
		if (steps[i] != before)
			return true;
	return err;
}

/*
 * Walks the cart through a fast read, or out of a calibration. Only the data lines move, which a
 * cart in any other state ignores. Returns whether the cart followed, or an error.
 */
static int walk(struct link *link)
{
	static const uint32_t pauses_ns[] = { 10000, 100000, 1000000 };
	const struct record *record = link->record;
	const struct xplorer_cycle *read = &record->cycles[BODY];
	uint32_t rounds = 0, pace;
	int moved = 0, ret = 0;

	/* RxFaster shows no sign of life while the bytes are zero. */
	if (record->body == BODY_READ_FASTER && record->debt != DEBT_UNKNOWN) {
		while (ret >= 0 && rounds <= MAX(read->len, SHORT_READ)) {
			ret = request_parts(link, 64, MAX(read->arg, pauses_ns[0]));
			moved |= ret > 0;
			rounds += 64;
		}
	}

	for (pace = 0; ret >= 0 && pace < ARRAY_SIZE(pauses_ns); pace++) {
		ret = request_parts(link, 2, pauses_ns[pace]);
		while (ret > 0) {
			moved = true;
			rounds += 64 << pace;
			if (rounds > MAX_ROUNDS)
				return link_needs_reset(link, "the cart does not stop sending");
			ret = request_parts(link, 64, pauses_ns[pace]);
		}
	}
	return ret < 0 ? ret : moved;
}

/* Returns whether the cart did anything, or an error. */
int link_read_out(struct link *link, uint8_t data)
{
	const int moved =
		record_writes(link->record) && link->record->debt != DEBT_UNKNOWN ? 0 : walk(link);
	const int strobes = moved < 0 ? moved : link_drain(link, PIN_ACK, data);

	return strobes < 0 ? strobes : moved || strobes;
}
