// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Several nibbles for each edge of D7; port_give_bursts in console/helper/port-xplorer.S is the
 * other end. Inside a burst the console goes by its own cycles, so a PC that stalls there reads
 * wrong bytes, and the caller needs a checksum. Between two bursts the console waits.
 */
#include "wire/clocked.h"
#include "wire/pins.h"

#define CLOCK 0x80

/* For each closing edge. The console may be late, and its way out is not in its cache. */
#define CLOSING_NS 12000

_Static_assert(XPLORER_MAX_MASKED_NS < WIRE_SHORT_NS, "a masked pause must not sleep");

/* The time for which the port's interrupts have been off. */
struct masking {
	bool active;
	u64 since_ns;
	u64 last_access_ns;
};

static void mask_interrupts(struct wire *w, struct masking *masking)
{
	masking->active = w->pins->mask_interrupts;
	if (!masking->active)
		return;

	w->pins->mask_interrupts(w, true);
	masking->since_ns = w->pins->now_ns(w);
	masking->last_access_ns = masking->since_ns;
}

static void unmask_interrupts(struct wire *w, struct masking *masking)
{
	if (masking->active)
		w->pins->mask_interrupts(w, false);
	masking->active = false;
}

/* Unmasks if the next access, after @pause_ns and as slow as the last, would pass the limit. */
static void limit_masking(struct wire *w, struct masking *masking, u32 pause_ns)
{
	u64 now, next_ns;

	if (!masking->active)
		return;

	now = w->pins->now_ns(w);
	next_ns = pause_ns + now - masking->last_access_ns;
	masking->last_access_ns = now + pause_ns;
	if (now - masking->since_ns + next_ns > XPLORER_MAX_MASKED_NS)
		unmask_interrupts(w, masking);
}

static int fetch_burst(struct wire *w, u8 clock, u8 *bytes, u32 len)
{
	const u32 pause_ns = XPLORER_BURST_PAUSE_NS(w->cycle->arg);
	struct masking masking = { .active = false };
	int err = 0;
	u8 nibble;
	u32 i;

	mask_interrupts(w, &masking);
	set_data(w, clock);
	for (i = 0; i < 2 * len; i++) {
		limit_masking(w, &masking, pause_ns);
		err = wire_pause(w, pause_ns);
		if (err)
			break;

		nibble = wire_nibble(w->pins->read_status(w));
		if (i % 2)
			bytes[i / 2] |= nibble << 4;
		else
			bytes[i / 2] = nibble;
	}
	unmask_interrupts(w, &masking);
	if (err)
		return err;

	return wire_pause(w, pause_ns);
}

/* The last nibble may have left /ACK high. One more edge drops it, and D7 has to end low. */
static int close_bursts(struct wire *w, u8 clock)
{
	int err;

	do {
		clock ^= CLOCK;
		set_data(w, clock);
		err = wire_pause(w, CLOSING_NS);
	} while (clock && !err);
	return err;
}

int wire_burst_rx(struct wire *w, u8 *buf)
{
	struct xplorer_cycle *cycle = w->cycle;
	u8 clock = 0;
	u32 len;
	int err;

	cycle->stage = XPLORER_STAGE_WITHIN;
	while (cycle->done < cycle->len) {
		len = cycle->len - cycle->done;
		if (len > XPLORER_BURST_BYTES(cycle->arg))
			len = XPLORER_BURST_BYTES(cycle->arg);

		clock ^= CLOCK;
		err = fetch_burst(w, clock, buf + cycle->done, len);
		if (err)
			return err;

		cycle->done += len;
		err = w->pins->yield(w);
		if (err)
			return err;
	}
	return close_bursts(w, clock);
}
