// SPDX-License-Identifier: GPL-2.0-or-later
/* One batch over the USB link, and how far it came. */
#include "daemon/port/usb/usb.h"

#include <string.h>

/* The port's clock is the bridge's, but of a longer time without a batch it counts only this. */
#define MAX_IDLE_US 10000

/* The buffers that a batch fills, as one run of bytes. */
struct input {
	struct xplorer_cycle *cycle, *end;
	uint32_t filled; /* of @cycle's buffer */
	uint32_t offset;
};

static uint8_t *buffer_of(const struct xplorer_cycle *cycle)
{
	return (uint8_t *)(uintptr_t)cycle->buf;
}

/* A batch's number must fit a cycle's result, where a successor finds it. 0 stands for none. */
static uint32_t number_after(uint32_t number)
{
	return number % UINT16_MAX + 1;
}

static int check(const struct usb_link *link, const struct xplorer_cycle *cycles, uint32_t count)
{
	uint64_t bytes = 0;

	if (!count || count > XPLORER_MAX_CYCLES)
		return -E2BIG;

	for (const struct xplorer_cycle *cycle = cycles; cycle < cycles + count; cycle++) {
		if (wire_check(cycle))
			return -EINVAL;
		if (!(link->greeting.cycle_types & 1U << cycle->type))
			return -EOPNOTSUPP;
		if (wire_reads_buffer(cycle))
			bytes += cycle->len;
		if (wire_fills_buffer(cycle))
			bytes += cycle->len;
	}
	if (bytes > link->greeting.capacity)
		return -E2BIG;
	return 0;
}

static int queue_cycles(struct usb_link *link, enum bridge_message type,
			const struct xplorer_cycle *cycles, uint32_t count)
{
	struct bridge_cycle sent[XPLORER_MAX_CYCLES];

	for (uint32_t i = 0; i < count; i++)
		sent[i] = (struct bridge_cycle){ .type = cycles[i].type,
						 .flags = cycles[i].flags,
						 .len = cycles[i].len,
						 .arg = cycles[i].arg,
						 .timeout_us = cycles[i].timeout_us,
						 .pace = usb_pace_of(&cycles[i]) };
	return usb_link_queue(link, type, link->batch_number, sent, count * sizeof(*sent));
}

static int queue_output(struct usb_link *link, const struct xplorer_cycle *cycles, uint32_t count)
{
	uint32_t offset = 0, len;
	int err;

	for (const struct xplorer_cycle *cycle = cycles; cycle < cycles + count; cycle++) {
		if (!wire_reads_buffer(cycle))
			continue;

		for (uint32_t at = 0; at < cycle->len; at += len) {
			len = MIN(cycle->len - at, BRIDGE_OUTPUT_SIZE);
			err = usb_link_queue(link, BRIDGE_OUTPUT, offset, buffer_of(cycle) + at,
					     len);
			if (err)
				return err;
			offset += len;
		}
	}
	return 0;
}

static int take_input(struct input *input, const struct frame *frame)
{
	const uint8_t *at = frame->payload, *end = at + frame->header.len;
	uint32_t len;

	if (frame->header.tag != input->offset)
		return -EBADMSG;
	input->offset += frame->header.len;

	while (at < end) {
		if (input->cycle == input->end)
			return -EPROTO;
		if (!wire_fills_buffer(input->cycle) || input->filled == input->cycle->len) {
			input->cycle++;
			input->filled = 0;
			continue;
		}

		len = MIN((uint32_t)(end - at), input->cycle->len - input->filled);
		memcpy(buffer_of(input->cycle) + input->filled, at, len);
		input->filled += len;
		at += len;
	}
	return 0;
}

/* Whether all has come that the cycles which were reached have filled. */
static bool has_all_input(const struct input *input, const struct xplorer_cycle *cycles,
			  uint32_t reached)
{
	uint32_t len = 0;

	for (uint32_t i = 0; i < reached; i++)
		if (wire_fills_buffer(&cycles[i]))
			len += cycles[i].len;
	return input->offset == len;
}

static int take_report(struct usb_link *link, const struct frame *frame)
{
	if (frame->header.len != sizeof(link->report.complete))
		return -EPROTO;

	link->report.number = frame->header.tag;
	memcpy(&link->report.complete, frame->payload, sizeof(link->report.complete));
	return 0;
}

static int await_result(struct usb_link *link, struct input *input, uint32_t *number,
			struct bridge_result *result)
{
	const struct frame *frame;
	int err;

	do {
		err = usb_link_receive(link, &frame);
		if (err)
			return err;
		if (frame->header.type == BRIDGE_INPUT)
			err = take_input(input, frame);
		else if (frame->header.type == BRIDGE_BUSY)
			err = take_report(link, frame);
	} while (!err && frame->header.type != BRIDGE_RESULT);
	if (err)
		return err;

	/* Numbers come round again, so a report ends with its batch. It outlasts any other. */
	*number = frame->header.tag;
	if (*number == link->report.number)
		link->report.complete = 0;
	return usb_link_parse_result(frame, result);
}

/* The first cycle goes last: while it says RUNNING, nobody believes the others. */
static void set_progress(struct xplorer_cycle *cycles, uint32_t count,
			 const struct bridge_progress *reached, uint32_t reached_count)
{
	static const struct bridge_progress untouched = { .stage = XPLORER_STAGE_UNTOUCHED };

	while (count--) {
		const struct bridge_progress *progress = &untouched;

		if (count < reached_count)
			progress = &reached[count];

		cycles[count].done = progress->done;
		__atomic_store_n(&cycles[count].stage, progress->stage, __ATOMIC_RELEASE);
		__atomic_signal_fence(__ATOMIC_SEQ_CST);
		cycles[count].result = progress->result;
	}
}

/* Leaves the batch's number where usb_link_recall() finds it, should this process die. */
static void mark_running(struct xplorer_cycle *cycles, uint32_t count, uint32_t number)
{
	for (uint32_t i = 0; i < count; i++) {
		cycles[i].done = 0;
		cycles[i].result = number;
		__atomic_store_n(&cycles[i].stage, XPLORER_STAGE_RUNNING, __ATOMIC_RELEASE);
	}
}

static int error_of_status(uint16_t status)
{
	static const int errors[] = {
		[BRIDGE_DONE] = 0,
		[BRIDGE_TIMED_OUT] = -ETIMEDOUT,
		[BRIDGE_CANCELLED] = -ECANCELED,
		[BRIDGE_DAMAGED] = -EBADMSG,
		[BRIDGE_REFUSED] = -EINVAL,
		[BRIDGE_FAILED] = -EIO,
		[BRIDGE_SKIPPED] = -ETIMEDOUT,
	};

	if (status < ARRAY_SIZE(errors))
		return errors[status];
	return -EPROTO;
}

/* Returns 0 if the result is this batch's. That of an earlier one means that it never began. */
static int take_result(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count,
		       uint32_t number, const struct bridge_result *result)
{
	if (number != cycles->result) {
		set_progress(cycles, count, NULL, 0);
		return -EBADMSG;
	}
	if (result->count > count || (result->status == BRIDGE_DONE && result->count != count))
		return -EPROTO;

	set_progress(cycles, count, result->cycles, result->count);
	link->clock_ns += (MIN(result->idle_us, MAX_IDLE_US) + result->busy_us) * NS_PER_US;
	return 0;
}

/* The link has failed, and the batch with it. The cart's driver still needs its progress. */
static void salvage_progress(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	struct bridge_result result;
	uint32_t number;

	if (!usb_link_cancel(link, &number, &result))
		take_result(link, cycles, count, number, &result);
}

int usb_link_submit(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count,
		    bool queued)
{
	enum bridge_message type = BRIDGE_BATCH;
	int err;

	set_progress(cycles, count, NULL, 0);
	err = check(link, cycles, count);
	if (err)
		return err;

	if (queued)
		type = BRIDGE_NEXT_BATCH;
	link->batch_number = number_after(link->batch_number);
	err = queue_cycles(link, type, cycles, count);
	if (err)
		return err;

	err = queue_output(link, cycles, count);
	if (err)
		return err;

	mark_running(cycles, count, link->batch_number);
	return 0;
}

int usb_link_collect(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	struct input input = { .cycle = cycles, .end = cycles + count };
	struct bridge_result result;
	uint32_t number = 0;
	int err;

	err = await_result(link, &input, &number, &result);
	if (err == -EBADMSG || err == -ETIME)
		salvage_progress(link, cycles, count);
	if (err)
		return err;

	err = take_result(link, cycles, count, number, &result);
	if (err)
		return err;
	if (!has_all_input(&input, cycles, result.count))
		return -EBADMSG;
	return error_of_status(result.status);
}

int usb_link_run(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	const int err = usb_link_submit(link, cycles, count, false);

	if (err)
		return err;
	return usb_link_collect(link, cycles, count);
}

/* The cycles after those stay RUNNING: the batch has come at least this far. */
static void recall_report(const struct usb_report *report, struct xplorer_cycle *cycles,
			  uint32_t count)
{
	if (report->number != cycles->result || !report->complete)
		return;

	/* Without the number, a second recall cannot take the rest for a batch of its own. */
	for (uint32_t i = 0; i < count; i++)
		cycles[i].result = 0;
	for (uint32_t i = 0; i < MIN(report->complete, count); i++) {
		cycles[i].done = cycles[i].len;
		cycles[i].stage = XPLORER_STAGE_COMPLETE;
	}
}

void usb_link_recall(const struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	const uint32_t number = cycles->result;

	/* A bridge that is gone, or has had no batch, was unplugged and has forgotten. */
	if (!link->inherited_number)
		recall_report(&link->report, cycles, count);
	else if (number == link->inherited_number)
		set_progress(cycles, count, link->inherited.cycles, link->inherited.count);
	else if (number == number_after(link->inherited_number))
		set_progress(cycles, count, NULL, 0);
}
