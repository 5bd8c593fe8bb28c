// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/batch.h"
#include "bridge/firmware/pins.h"

#include <hardware/timer.h>
#include <string.h>

#define PACE_FLAGS (BRIDGE_PACE_QUEUED | BRIDGE_PACE_EARLY_INPUT | BRIDGE_PACE_ANNOUNCED)

static uint8_t memory[BATCH_CAPACITY] __aligned(4);

static bool is_valid_pace(const struct bridge_pace *pace, const struct xplorer_cycle *cycle)
{
	if (pace->write_ns < PINS_MIN_ACCESS_NS || pace->read_ns < PINS_MIN_ACCESS_NS)
		return false;
	if (pace->lookahead && (!wire_reads_buffer(cycle) || wire_fills_buffer(cycle)))
		return false;
	return !(pace->flags & ~PACE_FLAGS);
}

static bool add_cycle(struct batch *batch, const struct bridge_cycle *given)
{
	struct xplorer_cycle *cycle = &batch->cycles[batch->count];
	struct batch_step *step = &batch->steps[batch->count];

	*cycle = (struct xplorer_cycle){ .type = given->type,
					 .flags = given->flags,
					 .len = given->len,
					 .arg = given->arg,
					 .timeout_us = given->timeout_us };
	if (wire_check(cycle) || !is_valid_pace(&given->pace, cycle))
		return false;

	*step = (struct batch_step){ .pace = given->pace,
				     .output_at = batch->output_len,
				     .input_at = batch->input_len };
	if (wire_reads_buffer(cycle))
		step->output_len = cycle->len;
	if (wire_fills_buffer(cycle))
		step->input_len = cycle->len;

	batch->output_len += step->output_len;
	batch->input_len += step->input_len;
	batch->count++;
	return batch->output_len + batch->input_len <= BATCH_CAPACITY;
}

static bool add_cycles(struct batch *batch, const struct frame *frame)
{
	struct bridge_cycle cycle;

	if (!frame->header.len || frame->header.len % sizeof(cycle) ||
	    frame->header.len > XPLORER_MAX_CYCLES * sizeof(cycle))
		return false;

	for (uint32_t at = 0; at < frame->header.len; at += sizeof(cycle)) {
		memcpy(&cycle, frame->payload + at, sizeof(cycle));
		if (!add_cycle(batch, &cycle))
			return false;
	}
	return true;
}

/* A cart's firmware must get a command whole or not at all, even if the daemon dies meanwhile. */
static uint32_t output_to_start(const struct batch *batch)
{
	for (uint32_t i = 0; i < batch->count; i++)
		if (batch->steps[i].pace.lookahead)
			return batch->steps[i].output_at;
	return batch->output_len;
}

static void place_buffers(struct batch *batch)
{
	batch->output = memory;
	batch->input = memory + BATCH_CAPACITY - batch->input_len;
	memset(batch->input, 0, batch->input_len);

	for (uint32_t i = 0; i < batch->count; i++) {
		const struct batch_step *step = &batch->steps[i];

		if (step->input_len)
			batch->buffers[i] = batch->input + step->input_at;
		else
			batch->buffers[i] = batch->output + step->output_at;
	}
}

void batch_load(struct batch *batch, const struct frame *frame)
{
	const bool skipped =
		frame->header.type == BRIDGE_NEXT_BATCH && batch->status != BRIDGE_DONE;

	batch->number = frame->header.tag;
	batch->active = true;
	batch->status = BRIDGE_DONE;
	batch->began_us = time_us_64();
	batch->idle_us = batch->began_us - batch->ended_us;
	batch->count = 0;
	batch->complete = 0;
	batch->announcing = false;
	batch->output_len = 0;
	batch->output_arrived = 0;
	batch->input_len = 0;
	batch->input_final = 0;
	batch->input_sent = 0;

	if (!add_cycles(batch, frame)) {
		batch->count = 0;
		batch->output_len = 0;
		batch->input_len = 0;
		batch_stop(batch, BRIDGE_REFUSED);
	}
	if (skipped)
		batch_stop(batch, BRIDGE_SKIPPED);
	place_buffers(batch);
	batch->output_to_start = output_to_start(batch);
}

bool batch_add_output(struct batch *batch, const struct frame *frame)
{
	const uint32_t len = frame->header.len;

	if (frame->header.tag != batch->output_arrived ||
	    len > batch->output_len - batch->output_arrived)
		return false;

	memcpy(batch->output + batch->output_arrived, frame->payload, len);
	batch->output_arrived += len;
	return true;
}

void batch_stop(struct batch *batch, enum bridge_status why)
{
	if (batch->active && batch->status == BRIDGE_DONE)
		batch->status = why;
}

void batch_get_result(const struct batch *batch, struct bridge_result *result)
{
	result->status = batch->status;
	result->idle_us = MIN(batch->idle_us, UINT32_MAX);
	result->busy_us = batch->ended_us - batch->began_us;

	for (result->count = 0; result->count < batch->count; result->count++) {
		const struct xplorer_cycle *cycle = &batch->cycles[result->count];

		if (cycle->stage == XPLORER_STAGE_UNTOUCHED)
			break;
		result->cycles[result->count] =
			(struct bridge_progress){ cycle->done, cycle->stage, cycle->result };
	}
}
