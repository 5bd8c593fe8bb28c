// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading out a cart that talks, in whichever cycle it does. */
#include "daemon/cart/xplorer/link/recover.h"

/* Past these a stream is not the rest of one of our chunks: its length was damaged. */
#define MAX_STROBES (2 * KIB(72))
#define MAX_ROUNDS  KIB(72)

#define BATCH_ROUNDS 64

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
 * listening after all, it gets @data. *@talked tells whether it sent anything.
 */
int link_drain(struct link *link, uint8_t lead, uint8_t data, bool *talked)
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
			if (link->record->resync_state == RESYNC_UNKNOWN)
				find_breakpoint(link, parts, sizeof(parts), strobes);
			*talked = strobes > 0;
			return 0;
		} else if (err == XPLORER_ERR_TIMEOUT) {
			/* A fast read may end on a high /ACK. Twice in a row, it is no cart. */
			err = link_run_one(link, cycle_select(false));
			if (!err && (unheeded++ || link->record->resync_state == RESYNC_DOUBT))
				return link_no_answer(link);
		}
	}
	if (err)
		return err;
	return link_needs_reset(link, "the cart does not stop sending");
}

/* Runs @rounds of the requests that clock a fast read. *@moved tells whether the lines moved. */
static int request_parts(struct link *link, uint32_t rounds, uint32_t pause_ns, bool *moved)
{
	static const uint8_t round[] = { 0x00, 0xec, 0x01, 0x02, 0x04 };
	uint8_t steps[BATCH_ROUNDS * sizeof(round)], before;
	const uint32_t len = rounds * sizeof(round);
	int err;

	*moved = false;
	err = link_look(link, &before);
	if (err)
		return err;

	for (uint32_t i = 0; i < len; i++)
		steps[i] = round[i % sizeof(round)];
	err = link_run_one(link, cycle_data(steps, len, pause_ns));
	if (err)
		return err;

	for (uint32_t i = 0; i < len; i++)
		*moved |= steps[i] != before;
	return 0;
}

/*
 * Walks the cart through a fast read, or out of a calibration. Only the data lines move, which a
 * cart in any other state ignores.
 */
static int walk(struct link *link, bool *followed)
{
	static const uint32_t pauses_ns[] = { 10000, 100000, 1000000 };
	const struct record *record = link->record;
	const struct xplorer_cycle *read = &record->cycles[BODY];
	uint32_t rounds = 0;
	bool moved;
	int err;

	/* RxFaster shows no sign of life while the bytes are zero. */
	*followed = false;
	if (record->body == BODY_READ_FASTER && record->resync_state != RESYNC_UNKNOWN) {
		for (; rounds <= MAX(read->len, SHORT_READ); rounds += BATCH_ROUNDS) {
			err = request_parts(link, BATCH_ROUNDS, MAX(read->arg, pauses_ns[0]),
					    &moved);
			if (err)
				return err;
			*followed |= moved;
		}
	}

	for (size_t i = 0; i < ARRAY_SIZE(pauses_ns); i++) {
		err = request_parts(link, 2, pauses_ns[i], &moved);
		while (!err && moved) {
			*followed = true;
			rounds += BATCH_ROUNDS << i;
			if (rounds > MAX_ROUNDS)
				return link_needs_reset(link, "the cart does not stop sending");
			err = request_parts(link, BATCH_ROUNDS, pauses_ns[i], &moved);
		}
		if (err)
			return err;
	}
	return 0;
}

/* *@talked tells whether the cart did anything. */
int link_read_out(struct link *link, uint8_t data, bool *talked)
{
	bool followed = false;
	int err;

	if (!record_writes(link->record) || link->record->resync_state == RESYNC_UNKNOWN) {
		err = walk(link, &followed);
		if (err)
			return err;
	}

	err = link_drain(link, PIN_ACK, data, talked);
	if (followed)
		*talked = true;
	return err;
}
