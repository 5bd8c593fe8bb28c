// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/firmware/link.h"
#include "bridge/firmware/events.h"

#include <hardware/timer.h>
#include <tusb.h>

#define BUSY_EVERY_US 50000

static struct {
	uint8_t packet[CFG_TUD_CDC_EP_BUFSIZE] __aligned(4);
	const uint8_t *unread, *packet_end;
	struct frame_reader reader;
	bool frame_waits; /* the reader has a whole one, which has not been taken */
	bool in_step;	  /* there has been a HELLO, and no damage since */
	uint32_t hello_tag;
	uint32_t last_sent_us;

	bool padding_due, greeting_due, result_due;
} link;

bool link_is_open(void)
{
	return tud_cdc_connected();
}

/* The daemon may have lost its place in our frames too. */
static void stop_and_report(struct batch *batch, enum bridge_status why)
{
	batch_stop(batch, why);
	link.padding_due = true;
	link.result_due = true;
}

static void take_damage(struct batch *batch)
{
	if (link.in_step)
		stop_and_report(batch, BRIDGE_DAMAGED);
	link.in_step = false;
}

static void take_hello(struct batch *batch, const struct frame *frame)
{
	batch_stop(batch, BRIDGE_CANCELLED);
	tud_cdc_write_clear();
	link.in_step = true;
	link.hello_tag = frame->header.tag;
	link.padding_due = true;
	link.greeting_due = true;
	link.result_due = false;
}

static void take_frame(struct batch *batch, const struct frame *frame)
{
	switch (frame->header.type) {
	case BRIDGE_HELLO:
		take_hello(batch, frame);
		break;
	case BRIDGE_CANCEL:
		stop_and_report(batch, BRIDGE_CANCELLED);
		break;
	case BRIDGE_BATCH:
	case BRIDGE_NEXT_BATCH:
		if (!link.in_step || batch->active) {
			take_damage(batch);
			break;
		}
		batch_load(batch, frame);
		link.result_due = true;
		link.last_sent_us = time_us_32();
		break;
	case BRIDGE_OUTPUT:
		/* A batch that has failed early still gets the rest of its output. */
		if (batch->active && batch->status == BRIDGE_DONE &&
		    !batch_add_output(batch, frame))
			take_damage(batch);
		break;
	default:
		take_damage(batch);
	}
}

/* Returns false if the frame has to wait for the end of the latest batch. */
static bool take_waiting_frame(struct batch *batch)
{
	const struct frame *frame = &link.reader.frame;

	if (frame->header.type == BRIDGE_NEXT_BATCH && (batch->active || link.result_due))
		return false;

	link.frame_waits = false;
	take_frame(batch, frame);
	return true;
}

static void receive(struct batch *batch)
{
	enum frame_event event;

	while (!link.frame_waits || take_waiting_frame(batch)) {
		if (link.unread == link.packet_end) {
			if (!tud_cdc_available())
				return;
			link.unread = link.packet;
			link.packet_end =
				link.packet + tud_cdc_read(link.packet, sizeof(link.packet));
		}

		event = frame_read(&link.reader, &link.unread, link.packet_end);
		link.frame_waits = event == FRAME_COMPLETE;
		if (event == FRAME_DAMAGED)
			take_damage(batch);
	}
}

/* Each of these sends all or nothing, and returns whether there was room. */
static bool send_padding(void)
{
	static const uint8_t zeros[FRAME_PADDING];

	if (tud_cdc_write_available() < sizeof(zeros))
		return false;

	tud_cdc_write(zeros, sizeof(zeros));
	return true;
}

static bool send_frame(enum bridge_message type, uint32_t tag, const void *payload, size_t len)
{
	static uint8_t frame[FRAME_MAX_SIZE] __aligned(4);

	if (tud_cdc_write_available() < frame_size(len))
		return false;

	tud_cdc_write(frame, frame_write(frame, type, tag, payload, len));
	tud_cdc_write_flush();
	link.last_sent_us = time_us_32();
	return true;
}

static bool send_greeting(void)
{
	const struct bridge_greeting greeting = { .link_version = BRIDGE_LINK_VERSION,
						  .cycle_types = wire_cycle_types(),
						  .capacity = BATCH_CAPACITY,
						  .release = XPLORER_VERSION };

	return send_frame(BRIDGE_GREETING, link.hello_tag, &greeting, sizeof(greeting));
}

static bool send_result(const struct batch *batch)
{
	static struct bridge_result result;

	batch_get_result(batch, &result);
	return send_frame(BRIDGE_RESULT, batch->number, &result, BRIDGE_RESULT_SIZE(result.count));
}

/* While the batch runs, only whole chunks are worth their frames. */
static bool send_input(struct batch *batch)
{
	uint32_t least = 1;

	if (batch->active)
		least = BRIDGE_INPUT_SIZE;

	while (batch->input_final - batch->input_sent >= least) {
		const uint32_t at = batch->input_sent;
		const uint32_t len = MIN(batch->input_final - at, BRIDGE_INPUT_SIZE);

		if (!send_frame(BRIDGE_INPUT, at, batch->input + at, len))
			return false;
		batch->input_sent += len;
	}
	return true;
}

static void send(struct batch *batch)
{
	if (link.padding_due && !send_padding())
		return;
	link.padding_due = false;

	/* The new daemon may send a batch as soon as it is greeted, so the old one must be over. */
	if (link.greeting_due && !batch->active && send_greeting())
		link.greeting_due = false;

	if (!link.result_due || !send_input(batch))
		return;

	if (!batch->active)
		link.result_due = !send_result(batch);
	else if (batch->announcing || time_us_32() - link.last_sent_us >= BUSY_EVERY_US)
		batch->announcing = !send_frame(BRIDGE_BUSY, batch->number, &batch->complete,
						sizeof(batch->complete));
}

void link_serve(struct batch *batch)
{
	events_take();
	receive(batch);
	send(batch);

	/* That may have been the result which a batch was waiting for. */
	if (link.frame_waits)
		receive(batch);
}
