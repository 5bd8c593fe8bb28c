// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cycles of our helper; console/helper-xplorer.S is the other end. D7 is the clock, and each
 * of its edges moves one part. The console waits for every edge, so the PC may stall anywhere.
 */
#include "wire/clocked.h"
#include "wire/pins.h"

#define CLOCK 0x80

/* The console's loop is not in its cache yet, so a stream's first bytes get this much more time. */
#define COLD_BYTES (2 * XPLORER_GROUP_BYTES)
#define COLD_NS	   3000

static int hold(struct wire *w, u32 ns)
{
	return ns ? w->pins->sleep(w, ns, false) : 0;
}

static u32 stream_pause_ns(const struct wire *w)
{
	return w->cycle->arg + (w->cycle->done < COLD_BYTES ? COLD_NS : 0);
}

/* Puts @symbol on the lines and waits for /ACK to follow its clock. Returns the nibble. */
static int exchange(struct wire *w, u8 symbol)
{
	return wire_request(w, symbol, symbol & CLOCK ? PIN_ACK : 0);
}

static int send_acknowledged(struct wire *w, u8 symbol)
{
	int ret = 0;

	if (w->cycle->arg) {
		set_data(w, symbol ^ CLOCK);
		ret = hold(w, w->cycle->arg);
	}
	if (!ret)
		ret = exchange(w, symbol);

	/* The console reads the lines just after it has answered. */
	return ret < 0 ? ret : hold(w, w->cycle->arg);
}

static int send_streamed(struct wire *w, u8 symbol)
{
	set_data(w, symbol);
	return hold(w, stream_pause_ns(w));
}

/*
 * A group is a key, then each byte xor the key shifted left once more. Each shift brings another
 * of the key's bits to the top, and that bit is chosen to turn the byte's own into the clock.
 */
static int send_group(struct wire *w, const u8 *bytes, u32 len,
		      int (*send)(struct wire *w, u8 symbol))
{
	u8 key = CLOCK;
	int err;
	u32 i;

	for (i = 0; i < len; i++)
		key |= ((bytes[i] & CLOCK) ^ (i % 2 ? CLOCK : 0)) >> (i + 1);

	err = send(w, key);
	for (i = 0; i < len && !err; i++)
		err = send(w, bytes[i] ^ key << (i + 1));

	/* A short group may leave the clock high. */
	return !err && len % 2 == 0 ? send(w, 0) : err;
}

static int send_groups(struct wire *w, const u8 *buf, int (*send)(struct wire *w, u8 symbol))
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

static int fetch_acknowledged(struct wire *w, u8 clock)
{
	const int nibble = exchange(w, clock);

	return nibble < 0 || !w->cycle->arg ? nibble : wire_sample(w, w->cycle->arg);
}

static int fetch_streamed(struct wire *w, u8 clock)
{
	set_data(w, clock);
	return wire_sample(w, stream_pause_ns(w));
}

/* Each edge fetches @width bits, lowest first. A byte begins with a part of its own. */
static int fetch_bytes(struct wire *w, u8 *buf, u32 width, int (*fetch)(struct wire *w, u8 clock))
{
	struct xplorer_cycle *cycle = w->cycle;
	u32 byte, shift;
	u8 clock = 0;
	int ret = 0;

	cycle->stage = XPLORER_STAGE_WITHIN;
	while (cycle->done < cycle->len && !ret) {
		for (byte = 0, shift = 0; shift < 8; shift += width) {
			clock ^= CLOCK;
			ret = fetch(w, clock);
			if (ret < 0)
				return ret;
			byte |= (ret & ((1U << width) - 1)) << shift;
		}
		buf[cycle->done++] = byte;
		ret = w->pins->yield(w);
	}

	if (!ret && clock)
		ret = fetch(w, 0);
	return ret < 0 ? ret : 0;
}

int wire_clocked_rx(struct wire *w, u8 *buf)
{
	return fetch_bytes(w, buf, 3, fetch_acknowledged);
}

/* The last nibble may have left /ACK high. Two more edges make the console drop it. */
int wire_stream_rx(struct wire *w, u8 *buf)
{
	int err = fetch_bytes(w, buf, 4, fetch_streamed);

	if (err)
		return err;

	set_data(w, CLOCK);
	err = hold(w, w->cycle->arg + COLD_NS);
	set_data(w, 0);
	return err ? err : hold(w, w->cycle->arg + COLD_NS);
}
