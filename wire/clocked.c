// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cycles of our helper; console/helper/port-xplorer.S is the other end. D7 is the clock, and
 * each of its edges moves one part. The console waits for every edge, so the PC may stall anywhere.
 */
#include "wire/clocked.h"
#include "wire/pins.h"

#define CLOCK 0x80

/* The console's loop is not in its cache yet, so a stream's first bytes get this much more time. */
#define COLD_BYTES (2 * XPLORER_GROUP_BYTES)
#define COLD_NS	   3000

typedef int send_fn(struct wire *w, u8 symbol);
typedef int fetch_fn(struct wire *w, u8 clock, u8 *nibble);

static u32 stream_pause_ns(const struct wire *w)
{
	if (w->cycle->done < COLD_BYTES)
		return w->cycle->arg + COLD_NS;
	return w->cycle->arg;
}

/* Puts @symbol on the lines and waits for /ACK to follow its clock. */
static int handshake(struct wire *w, u8 symbol, u8 *nibble)
{
	if (symbol & CLOCK)
		return wire_request(w, symbol, PIN_ACK, nibble);
	return wire_request(w, symbol, 0, nibble);
}

static int send_acknowledged(struct wire *w, u8 symbol)
{
	const u32 setup_ns = w->cycle->arg;
	u8 nibble;
	int err;

	if (setup_ns) {
		set_data(w, symbol ^ CLOCK);
		err = wire_pause(w, setup_ns);
		if (err)
			return err;
	}

	err = handshake(w, symbol, &nibble);
	if (err)
		return err;

	/* The console reads the lines just after it has answered. */
	return wire_pause(w, setup_ns);
}

static int send_streamed(struct wire *w, u8 symbol)
{
	set_data(w, symbol);
	return wire_pause(w, stream_pause_ns(w));
}

/*
 * A group is a key, then each byte xor the key shifted left once more. Each shift brings another
 * of the key's bits to the top, and that bit is chosen to turn the byte's own into the clock.
 */
static int send_group(struct wire *w, const u8 *bytes, u32 len, send_fn *send)
{
	u8 key = CLOCK;
	u8 clock = 0;
	int err;
	u32 i;

	for (i = 0; i < len; i++) {
		key |= ((bytes[i] & CLOCK) ^ clock) >> (i + 1);
		clock ^= CLOCK;
	}

	err = send(w, key);
	for (i = 0; i < len && !err; i++)
		err = send(w, bytes[i] ^ key << (i + 1));
	if (err)
		return err;

	/* A short group of even length has left the clock high. */
	if (len % 2 == 0)
		return send(w, 0);
	return 0;
}

static int send_groups(struct wire *w, const u8 *buf, send_fn *send)
{
	struct xplorer_cycle *cycle = w->cycle;
	int err = 0;
	u32 len;

	cycle->stage = XPLORER_STAGE_WITHIN;
	while (cycle->done < cycle->len && !err) {
		len = cycle->len - cycle->done;
		if (len > XPLORER_GROUP_BYTES)
			len = XPLORER_GROUP_BYTES;

		err = send_group(w, buf + cycle->done, len, send);
		if (err)
			return err;
		cycle->done += len;
		err = w->pins->yield(w);
	}
	return err;
}

int wire_clocked_tx(struct wire *w, u8 *buf)
{
	return send_groups(w, buf, send_acknowledged);
}

int wire_stream_tx(struct wire *w, u8 *buf)
{
	return send_groups(w, buf, send_streamed);
}

static int fetch_acknowledged(struct wire *w, u8 clock, u8 *nibble)
{
	int err;

	err = handshake(w, clock, nibble);
	if (err)
		return err;

	if (w->cycle->arg)
		return wire_sample(w, w->cycle->arg, nibble);
	return 0;
}

static int fetch_streamed(struct wire *w, u8 clock, u8 *nibble)
{
	set_data(w, clock);
	return wire_sample(w, stream_pause_ns(w), nibble);
}

/* Each edge fetches @width bits, lowest first. A byte begins with a part of its own. */
static int fetch_bytes(struct wire *w, u8 *buf, u32 width, fetch_fn *fetch)
{
	struct xplorer_cycle *cycle = w->cycle;
	const u8 mask = (1U << width) - 1;
	u8 clock = 0, nibble;
	u32 byte, shift;
	int err;

	cycle->stage = XPLORER_STAGE_WITHIN;
	while (cycle->done < cycle->len) {
		for (byte = 0, shift = 0; shift < 8; shift += width) {
			clock ^= CLOCK;
			err = fetch(w, clock, &nibble);
			if (err)
				return err;
			byte |= (nibble & mask) << shift;
		}

		buf[cycle->done] = byte;
		cycle->done++;
		err = w->pins->yield(w);
		if (err)
			return err;
	}

	/* The cycle has to end with the clock low. */
	if (clock)
		return fetch(w, 0, &nibble);
	return 0;
}

int wire_clocked_rx(struct wire *w, u8 *buf)
{
	int err;

	if (w->pins->fetch_clocked && !(w->cycle->flags & XPLORER_CYCLE_SETTLE)) {
		w->cycle->stage = XPLORER_STAGE_WITHIN;
		err = w->pins->fetch_clocked(w, buf);
		if (err)
			return err;
	}
	return fetch_bytes(w, buf, 3, fetch_acknowledged);
}

/* The last nibble may have left /ACK high. Two more edges make the console drop it. */
int wire_stream_rx(struct wire *w, u8 *buf)
{
	const u32 pause_ns = w->cycle->arg + COLD_NS;
	int err;

	err = fetch_bytes(w, buf, 4, fetch_streamed);
	if (err)
		return err;

	set_data(w, CLOCK);
	err = wire_pause(w, pause_ns);
	set_data(w, 0);
	if (err)
		return err;

	return wire_pause(w, pause_ns);
}
