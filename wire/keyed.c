// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A byte for each write to the data lines; port_take_keyed in console/helper/port-xplorer.S is the
 * other end. Each symbol differs from the one before, so the change itself is the clock. The
 * console waits for every change, so the PC may stall anywhere.
 */
#include "wire/clocked.h"
#include "wire/pins.h"

/*
 * The console's loop is not in its cache yet, so the first key and bytes get this much more time.
 */
#define COLD_BYTES 4
#define COLD_NS	   3000

/* A yield for every byte would cost the USB bridge an eighth of its CPU. */
#define YIELD_BYTES 8

/* A value that is neither zero nor among @bytes. A block is too short to have all 255. */
static u8 choose_key(const u8 *bytes, u32 len)
{
	u32 seen[256 / 32] = { 0 };
	u8 key = 1;
	u32 i;

	for (i = 0; i < len; i++)
		seen[bytes[i] / 32] |= 1U << bytes[i] % 32;
	while (seen[key / 32] & 1U << key % 32)
		key++;
	return key;
}

/* Inverts the data lines that are set in @change. @lines keeps their levels. */
static int send_change(struct wire *w, u8 *lines, u8 change)
{
	*lines ^= change;
	set_data(w, *lines);

	if (w->cycle->done < COLD_BYTES)
		return wire_pause(w, w->cycle->arg + COLD_NS);
	return wire_pause(w, w->cycle->arg);
}

static int send_block(struct wire *w, u8 *lines, const u8 *bytes, u32 len)
{
	const u8 key = choose_key(bytes, len);
	int err;
	u32 i;

	err = send_change(w, lines, key);
	if (err)
		return err;

	for (i = 0; i < len; i++) {
		err = send_change(w, lines, bytes[i] ^ key);
		if (err)
			return err;

		w->cycle->done++;
		if (i % YIELD_BYTES)
			continue;

		err = w->pins->yield(w);
		if (err)
			return err;
	}
	return w->pins->yield(w);
}

int wire_keyed_tx(struct wire *w, u8 *buf)
{
	struct xplorer_cycle *cycle = w->cycle;
	u8 lines = 0, nibble;
	u32 len;
	int err;

	cycle->stage = XPLORER_STAGE_WITHIN;
	err = wire_request(w, lines, PIN_ACK, &nibble);
	if (err)
		return err;

	while (cycle->done < cycle->len) {
		len = cycle->len - cycle->done;
		if (len > XPLORER_KEYED_BYTES)
			len = XPLORER_KEYED_BYTES;

		err = send_block(w, &lines, buf + cycle->done, len);
		if (err)
			return err;
	}

	/* A console that has missed a symbol keeps /ACK high. */
	return wire_request(w, 0, 0, &nibble);
}
