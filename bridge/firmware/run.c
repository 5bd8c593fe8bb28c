// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/run.h"
#include "bridge/firmware/events.h"
#include "bridge/firmware/follower.h"
#include "bridge/firmware/link.h"
#include "bridge/firmware/pins.h"
#include "bridge/firmware/queue.h"

#include <hardware/timer.h>
#include <string.h>

#define NS_PER_US 1000

/* The PIO's own FIFO holds so many. */
#define LOOK_EVERY_BYTES 8
/* No stream makes more than two writes for a byte, or yields less often than every 8 bytes. */
_Static_assert(2 * (LOOK_EVERY_BYTES + 8) < QUEUE_ROOM, "the ring would overflow");

/* Without an interrupt from USB too, since input and signs of life must be sent. */
#define SERVE_EVERY_BYTES 128

#define PUSH_EVERY_US  20
#define WATCH_EVERY_US 40

/* So many queued writes take about PUSH_EVERY_US. */
#define NEARLY_EMPTY 20

/* Fewer bytes come sooner by the CPU, which sees their end at once. */
#define MIN_FOLLOWED_BYTES 32

static const struct bridge_pace pace_at_rest = { .write_ns = 1000, .read_ns = 1000 };

static struct {
	struct wire wire;
	struct batch *batch;
	uint32_t index; /* of the cycle that runs, or is about to */
	const struct xplorer_cycle *cycle;
	uint32_t look_at, serve_at; /* values of its "done" */
} run;

static const struct wire_pins direct_pins, queued_pins;

static int error_of(const struct batch *batch)
{
	if (batch->status != BRIDGE_DONE)
		return -EINTR;
	return 0;
}

static int await_output(struct batch *batch, uint32_t len)
{
	while (batch->output_arrived < len && batch->status == BRIDGE_DONE) {
		pins_push();
		events_await(PUSH_EVERY_US);
		link_serve(batch);
		if (batch->output_arrived < len && !link_is_open())
			batch_stop(batch, BRIDGE_CANCELLED);
	}
	return error_of(batch);
}

/* Waits for the output that the present cycle needs next, and plans when to serve the link. */
static int await_next_output(struct batch *batch)
{
	const struct batch_step *step = &batch->steps[run.index];
	const uint32_t done = run.cycle->done, lookahead = step->pace.lookahead;
	uint32_t needed = step->output_len, arrived;
	int err;

	if (lookahead)
		needed = MIN(needed, done + lookahead);
	err = await_output(batch, step->output_at + needed);
	if (err)
		return err;

	run.serve_at = done + SERVE_EVERY_BYTES;
	arrived = batch->output_arrived - step->output_at;
	if (arrived < step->output_len)
		run.serve_at = MIN(run.serve_at, arrived - lookahead + 1);
	return 0;
}

/* The last bytes take a millisecond to leave the ring. USB must bring the next batch meanwhile. */
static void await_empty_ring(struct batch *batch)
{
	while (queue_left() > NEARLY_EMPTY) {
		pins_push();
		events_await(PUSH_EVERY_US);
		link_serve(batch);
	}
}

static __noinline int serve_link(struct batch *batch)
{
	const struct batch_step *step = &batch->steps[run.index];

	if (step->pace.flags & BRIDGE_PACE_EARLY_INPUT)
		batch->input_final = step->input_at + MIN(run.cycle->done, step->input_len);
	link_serve(batch);
	return await_next_output(batch);
}

static __noinline int begin_cycle(struct batch *batch, uint32_t index)
{
	const struct batch_step *step = &batch->steps[index];
	int err;

	run.index = index;
	run.cycle = &batch->cycles[index];
	if (step->pace.flags & BRIDGE_PACE_QUEUED)
		run.wire.pins = &queued_pins;
	else
		run.wire.pins = &direct_pins;
	batch->input_final = step->input_at;
	batch->complete = index;
	if (step->pace.flags & BRIDGE_PACE_ANNOUNCED) {
		batch->announcing = true;
		link_serve(batch);
	}

	pins_set_pace(&step->pace);
	err = await_next_output(batch);
	if (err)
		return err;

	/* This cycle replaces its output by its input. */
	if (step->output_len && step->input_len)
		memcpy(batch->input + step->input_at, batch->output + step->output_at,
		       step->input_len);
	return 0;
}

/* wire_run() yields before each cycle too. w->cycle is then still the one before. */
static __noinline int look_around(struct wire *w)
{
	int err = 0;

	pins_push();
	if (!w->cycle)
		err = begin_cycle(run.batch, 0);
	else if (w->cycle->stage == XPLORER_STAGE_COMPLETE)
		err = begin_cycle(run.batch, run.index + 1);
	else if (run.cycle->done == run.cycle->len && w->pins == &queued_pins)
		await_empty_ring(run.batch);
	else if (run.cycle->done >= run.serve_at || events_usb_pending())
		err = serve_link(run.batch);

	run.look_at = MIN(run.cycle->done + LOOK_EVERY_BYTES, run.serve_at);
	run.look_at = MIN(run.look_at, run.cycle->len);
	return err;
}

/* A stream calls this for every byte. */
static int yield(struct wire *w)
{
	if (run.cycle->done < run.look_at)
		return 0;
	return look_around(w);
}

static bool pins_show(uint8_t mask, uint8_t levels)
{
	return mask && (pins_sample() & mask) == levels;
}

/* Sleeps for @ns, or until the pins in @mask show @levels. An empty mask never ends it. */
static __noinline int sleep_long(uint32_t ns, uint8_t mask, uint8_t levels)
{
	uint32_t until_us;
	int32_t left_us;

	/* One microsecond for the rounding, and one for the part of it that has passed. */
	pins_drain();
	left_us = ns / NS_PER_US + 2;
	until_us = time_us_32() + left_us;

	while (left_us > 0 && run.batch->status == BRIDGE_DONE && !pins_show(mask, levels)) {
		if (mask)
			left_us = MIN(left_us, WATCH_EVERY_US);
		events_await(left_us);
		link_serve(run.batch);
		left_us = until_us - time_us_32();
	}
	return error_of(run.batch);
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	const struct xplorer_cycle *cycle = w->cycle;

	if (ns < WIRE_SHORT_NS) {
		pins_delay(ns);
		return 0;
	}

	/* A WAIT sleeps only between two looks at the lines, so it may wake once they are right. */
	if (cycle->type == XPLORER_CYCLE_WAIT)
		return sleep_long(ns, cycle->arg >> 8, cycle->arg);
	return sleep_long(ns, 0, 0);
}

static int sleep_until_ack(struct wire *w, uint32_t ns, uint8_t *status)
{
	const int err = sleep_long(ns, XPLORER_PIN_ACK, XPLORER_PIN_ACK);

	*status = pins_read_status(w);
	return err;
}

/* Serves the link until @len bytes have come, or none for the cycle's time-out. */
static int await_followed(struct xplorer_cycle *cycle, uint32_t len)
{
	const uint32_t byte_timeout_us = cycle->timeout_us + 3 * (cycle->arg / NS_PER_US);
	uint32_t moved_us = time_us_32(), now_us, done;
	int err = 0;

	while (!err && cycle->done < len) {
		events_await(WATCH_EVERY_US);
		now_us = time_us_32();
		done = len - follower_left();
		if (done != cycle->done)
			moved_us = now_us;
		else if (now_us - moved_us > byte_timeout_us)
			return -ETIMEDOUT;

		cycle->done = done;
		err = serve_link(run.batch);
	}
	return err;
}

static int fetch_clocked(struct wire *w, uint8_t *buf)
{
	struct xplorer_cycle *cycle = w->cycle;
	const uint32_t len = cycle->len - cycle->len % 2;
	int err;

	if (len < MIN_FOLLOWED_BYTES)
		return 0;

	pins_begin_following(w, buf, len, cycle->arg);
	err = await_followed(cycle, len);
	follower_end();
	run.look_at = 0;
	return err;
}

static uint64_t now_ns(struct wire *w __unused)
{
	return time_us_64() * NS_PER_US;
}

#define PINS_WITH(write)                                                              \
	{                                                                             \
		.write_data = (write), .write_control = pins_write_control,           \
		.read_status = pins_read_status, .now_ns = now_ns, .sleep = sleep_ns, \
		.yield = yield, .sleep_until_ack = sleep_until_ack,                   \
		.fetch_clocked = fetch_clocked, .reverse_data = pins_reverse_data,    \
		.read_data = pins_read_data                                           \
	}

static const struct wire_pins direct_pins = PINS_WITH(pins_write_data);
static const struct wire_pins queued_pins = PINS_WITH(pins_queue_data);

void run_idle(void)
{
	run.wire.pins = &direct_pins;
	pins_set_pace(&pace_at_rest);
	wire_idle(&run.wire);
}

static void run_cycles(struct batch *batch)
{
	const struct batch_step *last;
	int err;

	run.cycle = batch->cycles;
	run.look_at = 0;
	err = wire_run(&run.wire, batch->cycles, batch->buffers, batch->count);
	pins_set_pace(&pace_at_rest);
	pins_drain();

	last = &batch->steps[run.index];
	if (batch->cycles[run.index].stage != XPLORER_STAGE_UNTOUCHED)
		batch->input_final = last->input_at + last->input_len;

	/* A stop that came too late to cut the last cycle short has changed nothing. */
	if (!err)
		batch->status = BRIDGE_DONE;
	else if (err == -ETIMEDOUT)
		batch->status = BRIDGE_TIMED_OUT;
	else
		batch_stop(batch, BRIDGE_FAILED);
}

void run_batch(struct batch *batch)
{
	run.batch = batch;
	if (!await_output(batch, batch->output_to_start))
		run_cycles(batch);

	batch->ended_us = time_us_64();
	batch->active = false;
}
