// SPDX-License-Identifier: LGPL-2.1-or-later
/* Events, and the descriptor that tells of them. */
#include "libclient/handle.h"

#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* What may pile up in a program that makes calls and never asks for its events. */
#define QUEUE_MAX (4 << 20)

void xp_queue_event(struct xplorer *xp, const struct message *m)
{
	struct xplorer_event *event = NULL;
	const size_t size = sizeof(*event) + m->len;

	if (xp->events_size + size <= QUEUE_MAX)
		event = malloc(size);
	if (!event) {
		xp->events_lost = true;
		return;
	}

	event->next = NULL;
	memcpy(event->word, m->word, sizeof(event->word));
	event->len = m->len;
	memcpy(event->data, m->bytes, m->len);

	*xp->events_end = event;
	xp->events_end = &event->next;
	xp->events_size += size;
}

static struct xplorer_event *dequeue(struct xplorer *xp)
{
	struct xplorer_event *event = xp->events;

	xp->events = event->next;
	if (!xp->events)
		xp->events_end = &xp->events;
	xp->events_size -= sizeof(*event) + event->len;
	return event;
}

/* The socket no longer shows what we have already read from it, so the eventfd has to. */
void xp_update_wake(struct xplorer *xp)
{
	const size_t have = xp->input_end - xp->input_start;
	const bool whole =
		have >= MESSAGE_HEADER_SIZE && have >= message_size(xp->input + xp->input_start);
	const bool work = whole || xp->events || xp->events_lost || xp->socket < 0;
	eventfd_t count;

	if (xp->wake_fd < 0 || work == xp->awake)
		return;

	if (work)
		eventfd_write(xp->wake_fd, 1);
	else
		eventfd_read(xp->wake_fd, &count);
	xp->awake = work;
}

static int watch_fd(struct xplorer *xp, int fd)
{
	struct epoll_event readable = { .events = EPOLLIN };

	if (epoll_ctl(xp->poll_fd, EPOLL_CTL_ADD, fd, &readable))
		return xp_fail(xp, XPLORER_ERR_SYSTEM, "", "cannot poll for events: %m");
	return 0;
}

int xp_watch_socket(struct xplorer *xp)
{
	xp_update_wake(xp);
	if (xp->poll_fd < 0 || xp->socket < 0)
		return 0;
	return watch_fd(xp, xp->socket);
}

static void close_descriptors(struct xplorer *xp)
{
	if (xp->poll_fd >= 0)
		close(xp->poll_fd);
	if (xp->wake_fd >= 0)
		close(xp->wake_fd);
	xp->poll_fd = -1;
	xp->wake_fd = -1;
	xp->awake = false;
}

void xp_free_events(struct xplorer *xp)
{
	while (xp->events)
		free(dequeue(xp));
	close_descriptors(xp);
}

static int open_descriptors(struct xplorer *xp)
{
	int err;

	xp->poll_fd = epoll_create1(EPOLL_CLOEXEC);
	xp->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (xp->poll_fd < 0 || xp->wake_fd < 0)
		return xp_fail(xp, XPLORER_ERR_SYSTEM, "", "cannot make a descriptor: %m");

	err = watch_fd(xp, xp->wake_fd);
	if (err)
		return err;
	return xp_watch_socket(xp);
}

int xplorer_get_event_fd(struct xplorer *xp)
{
	int err;

	if (xp->poll_fd >= 0)
		return xp->poll_fd;

	err = open_descriptors(xp);
	if (err) {
		close_descriptors(xp);
		return err;
	}
	return xp->poll_fd;
}

/* Returns as xplorer_event_next() does. */
static int take_event(struct xplorer *xp, struct xplorer_event **event)
{
	struct message m;
	bool received;
	int err;

	while (!xp->events && !xp->events_lost) {
		err = xp_receive(xp, &m, 0, &received);
		if (err || !received)
			return err;
		if (m.type == MESSAGE_EVENT)
			xp_queue_event(xp, &m);
	}

	if (xp->events) {
		*event = dequeue(xp);
		return 1;
	}

	xp->events_lost = false;
	return xp_fail(xp, XPLORER_ERR_LIMIT, "Call xplorer_event_next() more often.",
		       "events were lost: the limit of queued events is %d bytes", QUEUE_MAX);
}

int xplorer_event_next(struct xplorer *xp, struct xplorer_event **event)
{
	const int ret = take_event(xp, event);

	xp_update_wake(xp);
	return ret;
}

int xplorer_subscribe(struct xplorer *xp, unsigned int types)
{
	return xp_ask_word(xp, MESSAGE_SUBSCRIBE, types);
}

int xplorer_watch_add(struct xplorer *xp, uint32_t address, size_t len, unsigned int interval_ms)
{
	struct message m = { MESSAGE_WATCH_ADD, .word = { [WATCH_ADD_ADDRESS] = address,
							  [WATCH_ADD_LENGTH] = MIN(len, UINT32_MAX),
							  [WATCH_ADD_INTERVAL_MS] = interval_ms } };
	const int err = xp_ask(xp, &m);

	if (err)
		return err;
	return m.word[WATCH_ADD_REPLY_ID] & INT32_MAX;
}

int xplorer_watch_remove(struct xplorer *xp, int id)
{
	return xp_ask_word(xp, MESSAGE_WATCH_REMOVE, id);
}

void xplorer_event_free(struct xplorer_event *event)
{
	free(event);
}

enum xplorer_event_type xplorer_event_get_type(const struct xplorer_event *event)
{
	return event->word[EVENT_TYPE];
}

/* Word @index of an event of @type, and 0 for any other event. */
static uint32_t word_of(const struct xplorer_event *event, unsigned int type, unsigned int index)
{
	if (event->word[EVENT_TYPE] & type)
		return event->word[index];
	return 0;
}

enum xplorer_state xplorer_event_get_state(const struct xplorer_event *event)
{
	return word_of(event, XPLORER_EVENT_STATE, STATE_EVENT_STATE);
}

enum xplorer_stop xplorer_event_get_stop(const struct xplorer_event *event)
{
	return word_of(event, XPLORER_EVENT_STOP, STOP_EVENT_REASON);
}

int xplorer_event_get_watch(const struct xplorer_event *event)
{
	return word_of(event, XPLORER_EVENT_MEMORY, MEMORY_EVENT_WATCH);
}

int xplorer_event_get_value(const struct xplorer_event *event)
{
	if (event->word[EVENT_TYPE] & XPLORER_EVENT_OUTPUT)
		return event->word[OUTPUT_EVENT_DROPPED];
	if (event->word[EVENT_TYPE] & XPLORER_EVENT_ACCESS)
		return event->word[ACCESS_EVENT_VALUE];
	if (event->word[EVENT_TYPE] & XPLORER_EVENT_SAMPLES)
		return event->word[SAMPLES_EVENT_LOST];
	return word_of(event, XPLORER_EVENT_STOP, STOP_EVENT_VALUE);
}

uint32_t xplorer_event_get_address(const struct xplorer_event *event)
{
	if (event->word[EVENT_TYPE] & XPLORER_EVENT_MEMORY)
		return event->word[MEMORY_EVENT_ADDRESS];
	if (event->word[EVENT_TYPE] & XPLORER_EVENT_ACCESS)
		return event->word[ACCESS_EVENT_ADDRESS];
	return word_of(event, XPLORER_EVENT_STOP, STOP_EVENT_ADDRESS);
}

const void *xplorer_event_get_data(const struct xplorer_event *event, size_t *len)
{
	*len = event->len;
	return event->data;
}
