// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's end of the USB link: frames in and out, and getting in step. */
#include "daemon/port/usb/usb.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A bridge at work speaks twenty times a second. */
#define SILENCE_MS 5000

void usb_link_init(struct usb_link *link, int fd)
{
	*link = (struct usb_link){ .fd = fd,
				   .silence_ms = SILENCE_MS,
				   .clock_ns = link->clock_ns,
				   .report = link->report };
}

void usb_link_close(struct usb_link *link)
{
	if (link->fd >= 0)
		close(link->fd);
	free(link->outgoing);
	usb_link_init(link, -1);
}

/* Returns where @len more bytes may be queued, or NULL. */
static uint8_t *extend_outgoing(struct usb_link *link, size_t len)
{
	if (link->outgoing_sent == link->outgoing_len) {
		link->outgoing_sent = 0;
		link->outgoing_len = 0;
	}

	if (link->outgoing_len + len > link->outgoing_room) {
		const size_t room = 2 * (link->outgoing_len + len);
		uint8_t *larger = realloc(link->outgoing, room);

		if (!larger)
			return NULL;
		link->outgoing = larger;
		link->outgoing_room = room;
	}

	link->outgoing_len += len;
	return link->outgoing + link->outgoing_len - len;
}

int usb_link_queue(struct usb_link *link, enum bridge_message type, uint32_t tag,
		   const void *payload, size_t len)
{
	uint8_t *frame = extend_outgoing(link, frame_size(len));

	if (!frame)
		return -ENOMEM;

	frame_write(frame, type, tag, payload, len);
	return 0;
}

/* For a bridge that may be in the middle of a frame. */
static int queue_after_padding(struct usb_link *link, enum bridge_message type, uint32_t tag)
{
	uint8_t *padding = extend_outgoing(link, FRAME_PADDING);

	if (!padding)
		return -ENOMEM;

	memset(padding, 0, FRAME_PADDING);
	return usb_link_queue(link, type, tag, NULL, 0);
}

/* A serial port that is gone fails with EIO. */
static int error_of_transfer(void)
{
	if (errno == EAGAIN || errno == EINTR)
		return 0;
	if (errno == EIO)
		return -ENODEV;
	return -errno;
}

static int write_some(struct usb_link *link)
{
	const ssize_t len = write(link->fd, link->outgoing + link->outgoing_sent,
				  link->outgoing_len - link->outgoing_sent);

	if (len < 0)
		return error_of_transfer();

	link->outgoing_sent += len;
	return 0;
}

static int read_some(struct usb_link *link)
{
	const ssize_t len = read(link->fd, link->received, sizeof(link->received));

	if (len < 0)
		return error_of_transfer();
	if (!len)
		return -ENODEV;

	link->unread = link->received;
	link->received_end = link->received + len;
	return 0;
}

static int transfer_some(struct usb_link *link, uint64_t deadline)
{
	struct pollfd port = { .fd = link->fd, .events = POLLIN };
	const uint64_t now = monotonic_ns();

	if (now >= deadline)
		return -ETIME;
	if (link->outgoing_sent < link->outgoing_len)
		port.events |= POLLOUT;

	if (poll(&port, 1, (int)howmany(deadline - now, NS_PER_MS)) < 0)
		return error_of_transfer();
	if (port.revents & ~POLLOUT)
		return read_some(link);
	if (port.revents)
		return write_some(link);
	return 0;
}

static uint64_t deadline_from_now(const struct usb_link *link)
{
	return monotonic_ns() + link->silence_ms * NS_PER_MS;
}

int usb_link_flush(struct usb_link *link)
{
	struct pollfd port = { .fd = link->fd, .events = POLLOUT };
	int ready, err = 0;

	while (!err && link->outgoing_sent < link->outgoing_len) {
		ready = poll(&port, 1, link->silence_ms);
		if (!ready)
			return -ETIME;
		if (ready < 0)
			err = error_of_transfer();
		else if (port.revents & ~POLLOUT)
			err = -ENODEV;
		else
			err = write_some(link);
	}
	return err;
}

static int receive_by(struct usb_link *link, uint64_t deadline, const struct frame **frame)
{
	enum frame_event event;
	int err;

	while (link->unread == link->received_end ||
	       (event = frame_read(&link->reader, &link->unread, link->received_end)) ==
		       FRAME_INCOMPLETE) {
		err = transfer_some(link, deadline);
		if (err)
			return err;
	}

	*frame = &link->reader.frame;
	if (event != FRAME_COMPLETE)
		return -EBADMSG;
	return 0;
}

int usb_link_receive(struct usb_link *link, const struct frame **frame)
{
	return receive_by(link, deadline_from_now(link), frame);
}

/* Skips damage and other frames: they are what the bridge had sent before it heard us. */
static int skip_to(struct usb_link *link, enum bridge_message type, uint64_t deadline,
		   const struct frame **frame)
{
	int err;

	do
		err = receive_by(link, deadline, frame);
	while (err == -EBADMSG || (!err && (*frame)->header.type != type));
	return err;
}

int usb_link_parse_result(const struct frame *frame, struct bridge_result *result)
{
	if (frame->header.len < BRIDGE_RESULT_SIZE(0) || frame->header.len > sizeof(*result))
		return -EPROTO;

	memcpy(result, frame->payload, frame->header.len);
	if (frame->header.len != BRIDGE_RESULT_SIZE(result->count))
		return -EPROTO;
	return 0;
}

int usb_link_cancel(struct usb_link *link, uint32_t *number, struct bridge_result *result)
{
	const struct frame *frame;
	int err;

	err = queue_after_padding(link, BRIDGE_CANCEL, 0);
	if (err)
		return err;

	err = skip_to(link, BRIDGE_RESULT, deadline_from_now(link), &frame);
	if (err)
		return err;

	*number = frame->header.tag;
	return usb_link_parse_result(frame, result);
}

static int await_greeting(struct usb_link *link, uint32_t tag)
{
	const uint64_t deadline = deadline_from_now(link);
	struct bridge_greeting *greeting = &link->greeting;
	const struct frame *frame;
	int err;

	do {
		err = skip_to(link, BRIDGE_GREETING, deadline, &frame);
		if (err)
			return err;
	} while (frame->header.tag != tag);

	memcpy(greeting, frame->payload, MIN(frame->header.len, sizeof(*greeting)));
	greeting->release[sizeof(greeting->release) - 1] = '\0';
	if (greeting->link_version != BRIDGE_LINK_VERSION)
		return -EPROTONOSUPPORT;
	return 0;
}

int usb_link_greet(struct usb_link *link)
{
	/* It only has to differ from that of a greeting which a dead daemon has left unread. */
	const uint32_t tag = (uint32_t)monotonic_ns();
	int err;

	err = queue_after_padding(link, BRIDGE_HELLO, tag);
	if (err)
		return err;

	err = await_greeting(link, tag);
	if (err)
		return err;

	err = usb_link_cancel(link, &link->inherited_number, &link->inherited);
	if (err)
		return err;

	/* After a replug the numbers start anywhere, so that an old journal fits no batch. */
	link->batch_number = link->inherited_number;
	if (!link->batch_number)
		link->batch_number = tag;
	return 0;
}
