// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Subscriptions, watches, and the events about the console's state and memory. The cart cannot call
 * us, so it is polled, and only while somebody listens.
 */
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

#include <stdlib.h>

#define POLL_INTERVAL_NS (200 * NS_PER_MS)

/* A poll of the state also finds a console that waits at a breakpoint. */
#define POLLED_EVENTS (XPLORER_EVENT_STATE | XPLORER_EVENT_BREAKPOINT)

#define NO_WATCH 0 /* the id of a free slot */

struct watch {
	uint32_t id;
	uint32_t address, len;
	uint64_t interval_ns, due_ns;
	uint8_t *bytes; /* as last reported */
	bool reported;
};

/* For each session. */
struct listener {
	bool state_reported;
	enum xplorer_state state;
	uint32_t last_watch_id;
	struct watch watches[LIMIT_WATCHES];
};

/* For the worker. */
struct state_poll {
	uint64_t due_ns;
};

/* A poll that is waiting for its time: of @session's @watch, or without one of the state. */
struct next_poll {
	uint64_t due_ns;
	struct session *session;
	struct watch *watch;
};

static struct listener *listener_of(const struct session *session)
{
	return session_state(session, &events_feature);
}

static struct state_poll *state_poll_of(const struct worker *worker)
{
	return worker_state(worker, &events_feature);
}

static void report_breakpoint(struct worker *worker, const uint8_t *registers, size_t len)
{
	const struct message event = { MESSAGE_EVENT,
				       .word = { [EVENT_TYPE] = XPLORER_EVENT_BREAKPOINT },
				       .bytes = registers, .len = len };

	worker_broadcast(worker, &event);
}

static void report_state(struct session *session, enum xplorer_state state)
{
	const struct message event = {
		MESSAGE_EVENT,
		.word = { [EVENT_TYPE] = XPLORER_EVENT_STATE, [STATE_EVENT_STATE] = state }
	};
	struct listener *listener = listener_of(session);

	if (!(session->subscription & XPLORER_EVENT_STATE))
		return;
	if (listener->state_reported && listener->state == state)
		return;

	listener->state_reported = true;
	listener->state = state;
	session_send(session, &event);
}

static void poll_state(struct worker *worker)
{
	enum xplorer_state state;
	struct session *session;
	const int err = worker->cart->ops->get_state(worker->cart, &state);

	worker_note_result(worker, err);
	state_poll_of(worker)->due_ns = monotonic_ns() + POLL_INTERVAL_NS;

	LIST_FOREACH(session, &worker->sessions, link)
		report_state(session, state);
}

static int read_watch(struct cart *cart, const struct watch *watch, uint8_t *bytes)
{
	int err;

	/* The console may have been off or locked when the watch was added. */
	if (!watch->reported) {
		err = cart_measure_ram(cart, CART_READ, watch->address, watch->len);
		if (err)
			return err;
	}

	err = cart_freeze_for_check(cart, watch->address);
	if (err)
		return err;
	return cart_read_all(cart, watch->address, bytes, watch->len);
}

static void poll_watch(struct session *session, struct watch *watch)
{
	const struct message event = { MESSAGE_EVENT,
				       .word = { [EVENT_TYPE] = XPLORER_EVENT_MEMORY,
						 [MEMORY_EVENT_WATCH] = watch->id,
						 [MEMORY_EVENT_ADDRESS] = watch->address },
				       .bytes = watch->bytes, .len = watch->len };
	struct worker *worker = session->worker;
	uint8_t bytes[XPLORER_WATCH_MAX];
	int err;

	call_hooks(worker, before_read, worker, watch->address, watch->len);
	err = read_watch(worker->cart, watch, bytes);
	worker_note_result(worker, err);
	if (err) {
		watch->due_ns = monotonic_ns() + MAX(watch->interval_ns, POLL_INTERVAL_NS);
		return;
	}

	watch->due_ns = monotonic_ns() + watch->interval_ns;
	if (watch->reported && !memcmp(bytes, watch->bytes, watch->len))
		return;

	memcpy(watch->bytes, bytes, watch->len);
	watch->reported = true;
	session_send(session, &event);
}

static struct next_poll find_next_poll(const struct worker *worker)
{
	const uint64_t state_due_ns = state_poll_of(worker)->due_ns;
	struct next_poll next = { .due_ns = NEVER };
	struct session *session;
	struct watch *watches;

	LIST_FOREACH(session, &worker->sessions, link) {
		if (session->subscription & POLLED_EVENTS && state_due_ns <= next.due_ns)
			next = (struct next_poll){ .due_ns = state_due_ns };

		watches = listener_of(session)->watches;
		for (struct watch *watch = watches; watch < watches + LIMIT_WATCHES; watch++)
			if (watch->id != NO_WATCH && watch->due_ns < next.due_ns)
				next = (struct next_poll){ watch->due_ns, session, watch };
	}
	return next;
}

/* One poll a tick. There is none under a lock, whose end schedules a tick. */
static void tick(struct worker *worker, uint64_t now)
{
	struct next_poll next;

	if (worker->lock_holder)
		return;

	next = find_next_poll(worker);
	if (next.due_ns <= now) {
		call_hooks(worker, before_poll, worker);
		if (next.watch)
			poll_watch(next.session, next.watch);
		else
			poll_state(worker);
	}
	worker_schedule(worker, find_next_poll(worker).due_ns);
}

static int check_subscription(struct session *session, uint32_t types)
{
	uint32_t known = 0;
	int err;

	for_each_feature(feature, session->worker)
		known |= feature->event_types;
	err = job_check_flags(session, types, known);
	if (err)
		return err;

	for_each_feature(feature, session->worker) {
		if (feature->subscribe)
			err = feature->subscribe(session, types);
		if (err)
			return err;
	}
	return 0;
}

int job_subscribe(struct session *session, struct job *job)
{
	const uint32_t types = job->request.word[SUBSCRIBE_TYPES];
	const int err = check_subscription(session, types);

	if (err)
		return err;

	session->subscription = types;
	listener_of(session)->state_reported = false;
	state_poll_of(session->worker)->due_ns = AT_ONCE;
	worker_schedule(session->worker, AT_ONCE);
	return 0;
}

static struct watch *find_watch(struct listener *listener, uint32_t id)
{
	for (unsigned int i = 0; i < LIMIT_WATCHES; i++)
		if (listener->watches[i].id == id)
			return &listener->watches[i];
	return NULL;
}

/* The library returns an id as a positive int. */
static uint32_t next_watch_id(struct listener *listener)
{
	if (listener->last_watch_id == INT32_MAX)
		listener->last_watch_id = NO_WATCH;
	return ++listener->last_watch_id;
}

/* A watch waits for a console that does not answer, so only a lack of RAM refuses it. */
static int check_watched_range(struct worker *worker, uint32_t address, uint32_t len)
{
	cart_scoped_timeout(worker->cart, CART_SHORT_TIMEOUT_MS);
	int err;

	err = worker->cart->ops->check(worker->cart, CART_READ, address, len);
	if (err || worker->lock_holder)
		return err;

	err = cart_measure_ram(worker->cart, CART_READ, address, len);
	if (err == XPLORER_ERR_RANGE)
		return err;
	return 0;
}

int job_watch_add(struct session *session, struct job *job)
{
	const uint32_t address = job->request.word[WATCH_ADD_ADDRESS];
	const uint32_t len = job->request.word[WATCH_ADD_LENGTH];
	const uint32_t interval_ms = job->request.word[WATCH_ADD_INTERVAL_MS];
	struct listener *listener = listener_of(session);
	struct watch *watch = find_watch(listener, NO_WATCH);
	int err;

	if (!len || len > XPLORER_WATCH_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Watch a shorter range, or several.",
				"the limit of a watch is 1 to %d bytes", XPLORER_WATCH_MAX);
	if (interval_ms < LIMIT_MIN_WATCH_MS)
		return job_fail(session, XPLORER_ERR_LIMIT, "Give a longer interval.",
				"the lower limit of a watch's interval is %d ms",
				LIMIT_MIN_WATCH_MS);
	if (!watch)
		return job_fail(session, XPLORER_ERR_LIMIT,
				"Remove one, or join neighbouring ranges.",
				"the limit is %d watches for each client", LIMIT_WATCHES);
	err = check_watched_range(session->worker, address, len);
	if (err)
		return err;

	*watch = (struct watch){ .address = address,
				 .len = len,
				 .interval_ns = interval_ms * NS_PER_MS,
				 .due_ns = monotonic_ns(),
				 .bytes = malloc(len) };
	if (!watch->bytes)
		return job_fail_no_memory(session);

	watch->id = next_watch_id(listener);
	job->reply.word[WATCH_ADD_REPLY_ID] = watch->id;
	worker_schedule(session->worker, AT_ONCE);
	return 0;
}

static void remove_watch(struct watch *watch)
{
	free(watch->bytes);
	*watch = (struct watch){ .id = NO_WATCH };
}

int job_watch_remove(struct session *session, struct job *job)
{
	const uint32_t id = job->request.word[WATCH_REMOVE_ID];
	struct watch *watch = find_watch(listener_of(session), id);

	if (id == NO_WATCH || !watch)
		return job_fail(session, XPLORER_ERR_INVALID, "", "there is no watch %d", (int)id);

	remove_watch(watch);
	return 0;
}

static void remove_all_watches(struct session *session)
{
	struct listener *listener = listener_of(session);

	for (unsigned int i = 0; i < LIMIT_WATCHES; i++)
		remove_watch(&listener->watches[i]);
}

const struct feature events_feature = {
	.worker_state_size = sizeof(struct state_poll),
	.session_state_size = sizeof(struct listener),
	.event_types = POLLED_EVENTS | XPLORER_EVENT_MEMORY,
	.tick = tick,
	.breakpoint = report_breakpoint,
	.session_end = remove_all_watches,
};
