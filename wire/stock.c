// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cycles of the Xplorer's own firmware. docs/internals/cycles.md has them as a table.
 *
 * A pause that nothing acknowledges is wire_linger(): 4 us plus twice the time of the cart's last
 * answer. At the end of an Rx, Caetla drops the version bit and the Xplorer64 leaves it up. Nobody
 * knows which the PlayStation's stock firmware does, so while it is up the pause has 16 us.
 *
 * Nobody knows where /ACK stays after an RxFast of odd length, so callers ask for even ones.
 */
#include "wire/stock.h"
#include "wire/pins.h"

/* What the PC puts on the data lines to pace the two fast reads. */
enum {
	FAST_READY = 0x00,
	FAST_START = 0xec,
	FAST_FIRST = 0x01,
	FAST_SECOND = 0x02,
	FAST_THIRD = 0x04,
	FASTER_HIGH = 0x01,
	FASTER_LOW = 0x00,
};

/* The cart has acknowledged RxFast's start by then, yet the maker's tool pauses briefly. */
#define FAST_START_NS 1000

/* Three bits a part, highest first; the first part has only two. */
static u8 join(u8 first, u8 second, u8 third)
{
	return (first & 3) << 6 | (second & 7) << 3 | (third & 7);
}

/*
 * /ACK with BUSY is no acknowledge: it is a cart that wants to talk, or lines that float. And a
 * reply may raise /ACK again before we see it low, so the cycle ends on "not just /ACK".
 */
static int send_byte(struct wire *w, u8 byte)
{
	struct xplorer_cycle *cycle = w->cycle;
	u8 nibble;
	int err;

	set_data(w, byte);
	cycle->stage = XPLORER_STAGE_WITHIN;
	set_sel(w, HIGH);
	err = wire_await(w, PIN_ACK | PIN_BUSY, PIN_ACK, &nibble);
	if (err) {
		if (err != -ETIMEDOUT || !(cycle->flags & XPLORER_CYCLE_HOLD))
			set_sel(w, LOW);
		return err;
	}

	cycle->done++;
	set_sel(w, LOW);
	cycle->stage = XPLORER_STAGE_BETWEEN;
	return wire_await_other_than(w, PIN_ACK);
}

/* Reads two parts over one strobe of /SEL. The first comes with all of @lead high. */
static int receive_pair(struct wire *w, u8 lead, u8 part[2])
{
	int err;

	err = wire_await(w, lead, lead, &part[0]);
	if (err)
		return err;

	w->cycle->stage = XPLORER_STAGE_WITHIN;
	set_sel(w, HIGH);
	err = wire_await(w, PIN_ACK, 0, &part[1]);
	set_sel(w, LOW);
	return err;
}

/*
 * Unless @more bytes come, the cart misses a strobe that follows before it has seen /SEL fall. Some
 * firmware then drops the version bit, the fourth part. But the Xplorer64 leaves that bit up, and
 * old firmware has none, so nothing here may wait for it.
 */
static int receive_byte(struct wire *w, u8 *byte, bool more)
{
	struct xplorer_cycle *cycle = w->cycle;
	u8 part[4];
	int err;

	err = receive_pair(w, PIN_ACK | PIN_BUSY, &part[0]);
	if (!err)
		err = receive_pair(w, PIN_ACK, &part[2]);
	if (err)
		return err;

	*byte = join(part[0], part[1], part[2]);
	cycle->result = part[3] & PIN_SLCT;
	cycle->done++;
	cycle->stage = XPLORER_STAGE_BETWEEN;

	if (more)
		return 0;
	if (part[3] & PIN_SLCT)
		return wire_linger_while(w, part[3]);
	return wire_linger(w);
}

int wire_tx(struct wire *w, u8 *buf)
{
	int err = 0;
	u32 i;

	for (i = 0; i < w->cycle->len && !err; i++) {
		err = w->pins->yield(w);
		if (!err)
			err = send_byte(w, buf[i]);
	}
	return err;
}

int wire_rx(struct wire *w, u8 *buf)
{
	int err = 0;
	u32 i;

	for (i = 0; i < w->cycle->len && !err; i++) {
		err = w->pins->yield(w);
		if (!err)
			err = receive_byte(w, &buf[i], i + 1 < w->cycle->len);
	}
	return err;
}

static int start_fast(struct wire *w)
{
	u8 nibble;
	int err;

	set_data(w, FAST_READY);
	err = wire_await(w, PIN_ALL, PIN_BUSY, &nibble);
	if (err)
		return err;

	w->cycle->stage = XPLORER_STAGE_WITHIN;
	set_data(w, FAST_START);
	return 0;
}

/* /ACK toggles with each part, across byte borders, and starts by rising. */
static int receive_fast_byte(struct wire *w, u8 *byte, u8 *ack)
{
	static const u8 requests[] = { FAST_FIRST, FAST_SECOND, FAST_THIRD };
	u8 part[3];
	int i, err;

	for (i = 0; i < 3; i++) {
		*ack ^= PIN_ACK;
		if (*ack && w->pins->request_rise)
			err = w->pins->request_rise(w, requests[i], &part[i]);
		else
			err = wire_request(w, requests[i], *ack, &part[i]);
		if (err)
			return err;
	}

	*byte = join(part[0], part[1], part[2]);
	w->cycle->done++;
	return w->pins->yield(w);
}

int wire_rx_fast(struct wire *w, u8 *buf)
{
	u8 ack = 0;
	int err;
	u32 i;

	err = start_fast(w);
	if (!err)
		err = wire_await_other_than(w, PIN_BUSY);
	if (!err)
		err = wire_pause(w, FAST_START_NS);

	for (i = 0; i < w->cycle->len && !err; i++)
		err = receive_fast_byte(w, &buf[i], &ack);
	if (err)
		return err;

	set_data(w, FAST_FIRST);
	return wire_linger(w);
}

static int receive_faster_byte(struct wire *w, u8 *byte)
{
	u8 high, low;
	int err;

	set_data(w, FASTER_HIGH);
	err = wire_sample(w, w->cycle->arg, &high);
	if (err)
		return err;

	set_data(w, FASTER_LOW);
	err = wire_sample(w, w->cycle->arg, &low);
	if (err)
		return err;

	*byte = high << 4 | low;
	w->cycle->done++;
	return w->pins->yield(w);
}

/* Nothing is acknowledged here: the pause comes from calibration, and the checksum judges. */
int wire_rx_faster(struct wire *w, u8 *buf)
{
	int err;
	u32 i;

	err = start_fast(w);
	if (!err)
		err = wire_linger(w);

	for (i = 0; i < w->cycle->len && !err; i++)
		err = receive_faster_byte(w, &buf[i]);
	if (err)
		return err;

	w->ack_is_stale = true;
	return wire_linger(w);
}

/*
 * A nibble that RxFaster has left may look like an acknowledge, and a fast port would end the
 * strobe before the cart has seen it. So this strobe stands for a while before /ACK counts.
 */
static int begin_strobe_early(struct wire *w, u8 byte)
{
	int err;

	w->ack_is_stale = false;
	set_data(w, byte);
	w->cycle->stage = XPLORER_STAGE_WITHIN;
	set_sel(w, HIGH);
	err = wire_linger(w);
	if (err)
		set_sel(w, LOW);
	return err;
}

int wire_checksum(struct wire *w, u8 *buf)
{
	const u16 sum = w->sum + w->cycle->arg;
	int err = 0;

	if (w->ack_is_stale)
		err = begin_strobe_early(w, sum >> 8);
	if (!err)
		err = send_byte(w, sum >> 8);
	if (!err)
		err = receive_byte(w, &buf[0], false);
	if (!err)
		err = send_byte(w, sum);
	if (!err)
		err = receive_byte(w, &buf[1], true);
	if (!err)
		err = receive_byte(w, &buf[2], true);
	if (!err)
		err = receive_byte(w, &buf[3], false);

	w->cycle->result = sum;
	w->sum = 0;
	return err;
}
