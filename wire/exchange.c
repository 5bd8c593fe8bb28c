// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A PPA has a latch for each direction. /STROBE fills ours, BUSY rises when the console has filled
 * its own, and /AUTOFD puts that on the data lines. We wait between the write and the read, so
 * each reply belongs to the byte that it replaces.
 */
#include "wire/exchange.h"
#include "wire/pins.h"

#define LINES_REST (WIRE_LINES_IDLE | XPLORER_LINE_SEL)

static void write_latch(struct wire *w, u8 byte)
{
	set_data(w, byte);
	wire_set_lines(w, LINES_REST & ~XPLORER_LINE_STROBE);
	wire_set_lines(w, LINES_REST);
}

/* The port and the adapter never drive the data lines at the same time. */
static u8 read_latch(struct wire *w)
{
	u8 byte;

	w->pins->reverse_data(w, true);
	wire_set_lines(w, LINES_REST & ~XPLORER_LINE_AUTOFD);
	byte = w->pins->read_data(w);
	wire_set_lines(w, LINES_REST);
	w->pins->reverse_data(w, false);
	return byte;
}

/* A Comms Link takes no byte while an old reply is unread, as after power-on. */
static void drop_old_reply(struct wire *w)
{
	if (w->lines != LINES_REST)
		wire_set_lines(w, LINES_REST);
	if (wire_nibble(w->pins->read_status(w)) & PIN_BUSY)
		read_latch(w);
}

/* With @offered the first byte is in the adapter already. */
static int give_bytes(struct wire *w, u8 *buf, bool offered, bool reads_replies)
{
	struct xplorer_cycle *cycle = w->cycle;
	u8 nibble;
	int err;

	if (!w->pins->read_data)
		return -EOPNOTSUPP;
	if (!offered)
		drop_old_reply(w);

	while (cycle->done < cycle->len) {
		cycle->stage = XPLORER_STAGE_WITHIN;
		if (cycle->done || !offered)
			write_latch(w, buf[cycle->done]);

		err = wire_await(w, PIN_BUSY, PIN_BUSY, &nibble);
		if (err)
			return err;

		if (reads_replies)
			buf[cycle->done] = read_latch(w);
		cycle->done++;
		cycle->stage = XPLORER_STAGE_BETWEEN;
		err = w->pins->yield(w);
		if (err)
			return err;
	}
	return 0;
}

int wire_exchange(struct wire *w, u8 *buf)
{
	return give_bytes(w, buf, w->cycle->arg & XPLORER_EXCHANGE_OFFERED, true);
}

int wire_exchange_tx(struct wire *w, u8 *buf)
{
	return give_bytes(w, buf, false, false);
}
