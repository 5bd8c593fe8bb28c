// SPDX-License-Identifier: GPL-2.0-or-later
/* Events. The cart cannot call us, so it is polled, and only while somebody listens. */
#include "daemon/base/log.h"
#include "daemon/core/session.h"

#include <stdlib.h>

#define POLL_INTERVAL_NS (200 * NS_PER_MS)

#define POLLED_EVENTS (XPLORER_EVENT_STATE | XPLORER_EVENT_BREAKPOINT)
#define KNOWN_EVENTS  (POLLED_EVENTS | XPLORER_EVENT_MEMORY | DEBUG_EVENTS)

/* Keeps track of whether the console answers, from the result of anything that talked to it. */
void monitor_note_result(struct worker *worker, int err)
{
	const bool silent = err == XPLORER_ERR_NO_CONSOLE || err == XPLORER_ERR_TIMEOUT ||
			    err == XPLORER_ERR_NO_PORT || err == XPLORER_ERR_PERMISSION ||
			    err == XPLORER_ERR_NEEDS_RESET;

	if (err == XPLORER_ERR_NEEDS_RESET && !worker->needs_reset)
		log_line(LOG_INFO, port_name(worker->cart->port), "%s", worker->cart->fault.what);

	if (silent && !worker->silent_since_ns)
		worker->silent_since_ns = worker->turn_start_ns;
	else if (!err)
		worker->silent_since_ns = 0;

	if (!err || err == XPLORER_ERR_NEEDS_RESET)
		worker->needs_reset = err;
}

void monitor_breakpoint(struct cart_host *host, const uint8_t *registers, size_t len)
{
	const struct message event = {
		MESSAGE_EVENT, { XPLORER_EVENT_BREAKPOINT }, registers, len
	};
	struct worker *worker = container_of(host, struct worker, host);
	struct session *session;

	cheats_note_breakpoint(worker);
	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & XPLORER_EVENT_BREAKPOINT)
			session_send(session, &event);
}

static void poll_state(struct worker *worker)
{
	struct message event = { MESSAGE_EVENT, .word = { XPLORER_EVENT_STATE } };
	enum xplorer_state state;
	struct session *session;

	monitor_note_result(worker, worker->cart->ops->get_state(worker->cart, &state));
	worker->poll_due_ns = monotonic_ns() + POLL_INTERVAL_NS;

	event.word[1] = state;
	LIST_FOREACH(session, &worker->sessions, link) {
		if (session->subscription & XPLORER_EVENT_STATE &&
		    session->told_state != (int)state)
			session_send(session, &event);
		session->told_state = state;
	}
}

static void poll_watch(struct session *session, struct watch *watch)
{
	struct message event = { MESSAGE_EVENT,
				 { XPLORER_EVENT_MEMORY, 0, watch->id, watch->address },
				 watch->bytes,
				 watch->len };
	struct cart *cart = cart_of(session);
	uint8_t bytes[XPLORER_WATCH_MAX];
	int ret;

	cheats_before_read(session->worker, watch->address, watch->len);
	ret = cart_read_all(cart, watch->address, bytes, watch->len);
	monitor_note_result(session->worker, ret);
	watch->due_ns = monotonic_ns() + MAX(watch->interval_ns, ret < 0 ? POLL_INTERVAL_NS : 0);

	if (ret < 0 || (watch->reported && !memcmp(bytes, watch->bytes, watch->len)))
		return;

	memcpy(watch->bytes, bytes, watch->len);
	watch->reported = true;
	session_send(session, &event);
}

/* Finds the poll that is due first: the watch *@first of *@owner, or else the state. */
static uint64_t first_due(struct worker *worker, struct session **owner, struct watch **first)
{
	struct session *session;
	uint64_t due = NEVER;
	struct watch *watch;

	LIST_FOREACH(session, &worker->sessions, link) {
		if (session->subscription & POLLED_EVENTS && worker->poll_due_ns <= due) {
			due = worker->poll_due_ns;
			*first = NULL;
		}
		for (watch = session->watches; watch < session->watches + LIMIT_WATCHES; watch++) {
			if (watch->id && watch->due_ns < due) {
				due = watch->due_ns;
				*owner = session;
				*first = watch;
			}
		}
	}
	return due;
}

/* One poll a turn, and none under a lock: its end plans the chores again. */
void monitor_do_chores(struct worker *worker, uint64_t now)
{
	struct session *owner = NULL;
	struct watch *watch = NULL;

	if (worker->holder)
		return;

	if (first_due(worker, &owner, &watch) <= now) {
		cheats_share_frame(worker);
		if (watch)
			poll_watch(owner, watch);
		else
			poll_state(worker);
	}
	worker_plan(worker, first_due(worker, &owner, &watch));
}

int job_subscribe(struct session *session, struct job *job)
{
	const uint32_t types = job->request.word[0];
	const int err =
		job_check_flags(session, types, KNOWN_EVENTS) ?: debug_subscribe(session, types);

	if (err)
		return err;

	session->subscription = types;
	session->told_state = -1;
	session->worker->poll_due_ns = 0;
	worker_plan(session->worker, 0);
	return 0;
}

static struct watch *find_watch(struct session *session, uint32_t id)
{
	struct watch *watch;

	for (watch = session->watches; watch < session->watches + LIMIT_WATCHES; watch++)
		if (watch->id == id)
			return watch;
	return NULL;
}

int job_watch_add(struct session *session, struct job *job)
{
	const uint32_t address = job->request.word[0], len = job->request.word[1];
	const uint32_t interval_ms = job->request.word[2];
	struct watch *watch = find_watch(session, 0);
	struct cart *cart = cart_of(session);
	int err;

	if (!len || len > XPLORER_WATCH_MAX)
		return job_fail(session, XPLORER_ERR_LIMIT, "Watch a shorter range, or several.",
				"the limit of a watch is 1 to %d bytes", XPLORER_WATCH_MAX);
	if (interval_ms < LIMIT_MIN_WATCH_MS)
		return job_fail(session, XPLORER_ERR_LIMIT, "Give a longer interval.",
				"the limit of a watch's interval is %d ms", LIMIT_MIN_WATCH_MS);
	if (!watch)
		return job_fail(session, XPLORER_ERR_LIMIT,
				"Remove one, or join neighbouring ranges.",
				"the limit is %d watches for each client", LIMIT_WATCHES);
	err = cart->ops->check(cart, CART_READ, address, len);
	if (err)
		return err;

	*watch = (struct watch){ .address = address,
				 .len = len,
				 .interval_ns = interval_ms * NS_PER_MS,
				 .due_ns = monotonic_ns(),
				 .bytes = malloc(len) };
	if (!watch->bytes)
		return job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	session->last_watch_id = session->last_watch_id % INT32_MAX + 1;
	job->reply.word[0] = watch->id = session->last_watch_id;
	worker_plan(session->worker, 0);
	return 0;
}

static void remove_watch(struct watch *watch)
{
	free(watch->bytes);
	*watch = (struct watch){ 0 };
}

int job_watch_remove(struct session *session, struct job *job)
{
	const uint32_t id = job->request.word[0];
	struct watch *watch = id ? find_watch(session, id) : NULL;

	if (!watch)
		return job_fail(session, XPLORER_ERR_INVALID, "", "there is no watch %d", (int)id);

	remove_watch(watch);
	return 0;
}

void monitor_end(struct session *session)
{
	unsigned int i;

	for (i = 0; i < LIMIT_WATCHES; i++)
		remove_watch(&session->watches[i]);
}
