// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of cycle types, the raw ones among them, and running a batch. */
#include "wire/clocked.h"
#include "wire/exchange.h"
#include "wire/pins.h"
#include "wire/stock.h"

#define ANY_LENGTH .len_min = 1, .len_max = XPLORER_MAX_BYTES
#define PACED	   ANY_LENGTH, .arg_max = XPLORER_MAX_PAUSE_NS

/* What a cycle does with its buffer. */
enum {
	READS = 1 << 0,
	FILLS = 1 << 1,
};

struct cycle_type {
	int (*run)(struct wire *w, u8 *buf);
	u32 len_min;
	u32 len_max;
	u32 arg_max;
	u8 buffer; /* READS, FILLS or both */
};

static int run_data(struct wire *w, u8 *buf)
{
	u8 nibble;
	int err;
	u32 i;

	for (i = 0; i < w->cycle->len; i++) {
		set_data(w, buf[i]);
		err = wire_sample(w, w->cycle->arg, &nibble);
		if (err)
			return err;

		buf[i] = nibble;
		w->cycle->done++;
		err = w->pins->yield(w);
		if (err)
			return err;
	}
	return 0;
}

static int run_control(struct wire *w, u8 *buf __always_unused)
{
	wire_set_lines(w, w->cycle->arg);
	return 0;
}

static int run_wait(struct wire *w, u8 *buf __always_unused)
{
	const u8 mask = w->cycle->arg >> 8;
	const u8 levels = w->cycle->arg;
	u8 nibble;
	int err;

	err = wire_await(w, mask, levels, &nibble);
	if (err)
		return err;

	w->cycle->result = nibble;
	return 0;
}

static int run_pause(struct wire *w, u8 *buf __always_unused)
{
	return w->pins->sleep(w, w->cycle->arg);
}

static const struct cycle_type types[] = {
	[XPLORER_CYCLE_TX] = { wire_tx, ANY_LENGTH, .buffer = READS },
	[XPLORER_CYCLE_RX] = { wire_rx, ANY_LENGTH, .buffer = FILLS },
	[XPLORER_CYCLE_RX_FAST] = { wire_rx_fast, ANY_LENGTH, .buffer = FILLS },
	[XPLORER_CYCLE_RX_FASTER] = { wire_rx_faster, PACED, .buffer = FILLS },
	[XPLORER_CYCLE_CHECKSUM] = { wire_checksum, .len_min = 4, .len_max = 4, .arg_max = 0xffff,
				     .buffer = FILLS },
	[XPLORER_CYCLE_DATA] = { run_data, PACED, .buffer = READS | FILLS },
	[XPLORER_CYCLE_CONTROL] = { run_control, .arg_max = 0xf },
	[XPLORER_CYCLE_WAIT] = { run_wait, .arg_max = XPLORER_WAIT_FOR(PIN_ALL, PIN_ALL) },
	[XPLORER_CYCLE_PAUSE] = { run_pause, .arg_max = XPLORER_MAX_PAUSE_NS },
	[XPLORER_CYCLE_CLOCKED_TX] = { wire_clocked_tx, PACED, .buffer = READS },
	[XPLORER_CYCLE_CLOCKED_RX] = { wire_clocked_rx, PACED, .buffer = FILLS },
	[XPLORER_CYCLE_STREAM_TX] = { wire_stream_tx, PACED, .buffer = READS },
	[XPLORER_CYCLE_STREAM_RX] = { wire_stream_rx, PACED, .buffer = FILLS },
	[XPLORER_CYCLE_EXCHANGE] = { wire_exchange, ANY_LENGTH, .arg_max = XPLORER_EXCHANGE_OFFERED,
				     .buffer = READS | FILLS },
	[XPLORER_CYCLE_KEYED_TX] = { wire_keyed_tx, PACED, .buffer = READS },
	[XPLORER_CYCLE_BURST_RX] = { wire_burst_rx, ANY_LENGTH,
				     .arg_max = XPLORER_BURST(XPLORER_MAX_BURST_BYTES, 0xffff),
				     .buffer = FILLS },
	[XPLORER_CYCLE_EXCHANGE_TX] = { wire_exchange_tx, ANY_LENGTH, .buffer = READS },
};

enum {
	TYPE_COUNT = sizeof(types) / sizeof(struct cycle_type)
};

u32 wire_cycle_types(void)
{
	return (1U << TYPE_COUNT) - (1U << XPLORER_CYCLE_TX);
}

/* A flag is refused where it means nothing, so that it can be given a meaning there later. */
static u16 flags_of(u16 type)
{
	u16 flags = XPLORER_CYCLE_SETTLE;

	if (types[type].buffer && type != XPLORER_CYCLE_CHECKSUM)
		flags |= XPLORER_CYCLE_SUMMED;
	if (type == XPLORER_CYCLE_TX)
		flags |= XPLORER_CYCLE_HOLD;
	return flags;
}

int wire_check(const struct xplorer_cycle *cycle)
{
	const struct cycle_type *type;

	if (cycle->type < XPLORER_CYCLE_TX || cycle->type >= TYPE_COUNT)
		return -EINVAL;
	type = &types[cycle->type];

	if (cycle->flags & ~flags_of(cycle->type) || cycle->reserved[0] || cycle->reserved[1])
		return -EINVAL;
	if (cycle->len < type->len_min || cycle->len > type->len_max || (cycle->buf && !cycle->len))
		return -EINVAL;
	if (cycle->arg > type->arg_max || cycle->timeout_us > XPLORER_MAX_TIMEOUT_US)
		return -EINVAL;

	/* Nobody knows whether the cart lowers /ACK after an odd number of bytes. */
	if (cycle->type == XPLORER_CYCLE_RX_FAST && cycle->len % 2)
		return -EINVAL;
	if (cycle->type == XPLORER_CYCLE_STREAM_TX && cycle->len % XPLORER_GROUP_BYTES)
		return -EINVAL;
	if (cycle->type == XPLORER_CYCLE_KEYED_TX && cycle->len % 2)
		return -EINVAL;
	if (cycle->type == XPLORER_CYCLE_BURST_RX && !XPLORER_BURST_BYTES(cycle->arg))
		return -EINVAL;
	/* A level outside the mask would never come. */
	if (cycle->type == XPLORER_CYCLE_WAIT && (u8)cycle->arg & ~(cycle->arg >> 8))
		return -EINVAL;

	return 0;
}

bool wire_reads_buffer(const struct xplorer_cycle *cycle)
{
	return types[cycle->type].buffer & READS;
}

bool wire_fills_buffer(const struct xplorer_cycle *cycle)
{
	return types[cycle->type].buffer & FILLS;
}

static int run_cycle(struct wire *w, struct xplorer_cycle *cycle, u8 *buf)
{
	int err;
	u32 i;

	w->cycle = cycle;
	cycle->stage = XPLORER_STAGE_BETWEEN;
	err = types[cycle->type].run(w, buf);
	if (err)
		return err;
	cycle->stage = XPLORER_STAGE_COMPLETE;

	if (cycle->flags & XPLORER_CYCLE_SUMMED)
		for (i = 0; i < cycle->len; i++)
			w->sum += buf[i];
	return 0;
}

int wire_run(struct wire *w, struct xplorer_cycle *cycles, u8 *const *buffers, u32 count)
{
	int err = 0;
	u32 i;

	for (i = 0; i < count; i++) {
		cycles[i].done = 0;
		cycles[i].stage = XPLORER_STAGE_UNTOUCHED;
		cycles[i].result = 0;
	}

	w->sum = 0;
	for (i = 0; i < count && !err; i++) {
		err = w->pins->yield(w);
		if (!err)
			err = run_cycle(w, &cycles[i], buffers[i]);
	}

	w->cycle = NULL;
	return err;
}
