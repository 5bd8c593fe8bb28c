// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeping up with the monitor: each poll brings its box in line with what the clients want. */
#include "daemon/debug/inside.h"

#define RESIDENT_INTERVAL_NS (10 * NS_PER_MS)
#define ABSENT_INTERVAL_NS   (200 * NS_PER_MS)

/* Halting a program and letting it go takes two. */
#define LAST_POLLS 3

uint32_t debug_listeners(const struct worker *worker)
{
	uint32_t listeners = worker->debug.debugger ? MONITOR_DEBUGGER : 0;
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link) {
		if (session->subscription & XPLORER_EVENT_OUTPUT)
			listeners |= MONITOR_TERMINAL;
		if (session->subscription & XPLORER_EVENT_FILE)
			listeners |= MONITOR_FILES;
	}
	return listeners;
}

void debug_tell_all(struct worker *worker, const struct message *event)
{
	struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & event->word[0])
			session_send(session, event);
}

void debug_poll_soon(struct worker *worker)
{
	worker->debug.due_ns = 0;
	worker_plan(worker, 0);
}

void debug_doubt(struct worker *worker)
{
	worker->debug.sure = false;
}

void debug_forget(struct worker *worker)
{
	struct debug *debug = &worker->debug;

	if (debug->resident) {
		debug->stop = XPLORER_STOP_GONE;
		debug->stop_value = debug->stop_address = 0;
		debug->stop_serial++;
		stop_tell(worker, true);
	}
	*debug = (struct debug){ .life = debug->life + 1, .stop_serial = debug->stop_serial };
}

static int look_for_monitor(struct worker *worker)
{
	struct cart *cart = worker->cart;
	uint32_t sign = 0;
	const int err = cart->ops->takes_monitor ? box_read_words(cart, MONITOR_SIGN, &sign, 1) : 0;

	if (!err && sign != MONITOR_EXIT && worker->debug.resident)
		debug_forget(worker);
	worker->debug.sure = !err && sign == MONITOR_EXIT;
	return err;
}

/* The slowest terminal sets the pace. */
static bool terminals_have_room(const struct worker *worker)
{
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & XPLORER_EVENT_OUTPUT &&
		    session->unsent > LIMIT_UNSENT_OUTPUT)
			return false;
	return true;
}

/* The ring stands still under our read only once the monitor knows that we listen. */
static int fetch_output(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	const uint32_t waiting = debug->news.written - debug->orders.fetched;
	const uint32_t len = MIN(waiting, MONITOR_OUTPUT_SIZE);
	uint8_t bytes[MONITOR_OUTPUT_SIZE];
	const struct message event = {
		MESSAGE_EVENT, { XPLORER_EVENT_OUTPUT, 0, waiting - len }, bytes, len
	};
	int err;

	if (!len || !(debug->orders.listeners & debug->sent.listeners & MONITOR_TERMINAL) ||
	    !terminals_have_room(worker))
		return 0;

	err = box_read_ring(worker->cart, debug->news.written - len, bytes, len);
	if (err)
		return err;

	debug_tell_all(worker, &event);
	debug->orders.fetched = debug->news.written;
	return 0;
}

static int give_input(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	const uint32_t unread = MIN(debug->orders.given - debug->news.taken, MONITOR_INPUT_SIZE);
	const uint32_t len = MIN(debug->input_len, MONITOR_INPUT_SIZE - unread);
	const int err = box_write_ring(worker->cart, debug->orders.given, debug->input, len);

	if (err)
		return err;

	debug->orders.given += len;
	debug->input_len -= len;
	memmove(debug->input, debug->input + len, debug->input_len);
	return 0;
}

/* A debugger that has gone, be it a predecessor's, stays on the list until its traces have. */
static int steer(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	const bool abandoned = debug->orders.listeners & MONITOR_DEBUGGER && !debug->debugger;
	int err = 0;

	if (is_stopped(debug) && debug->seen != debug->news.stops)
		err = stop_examine(worker);
	if (err)
		return err;

	if (is_stopped(debug) && debug->news.why != MONITOR_FILE_CALL) {
		debug->wants_halt = false;
		return abandoned ? stop_abandon(worker) : 0;
	}

	/* Also during a call for a file, or a program that makes many would never halt. */
	debug->stop = 0;
	if (abandoned || debug->wants_halt)
		debug->orders.halt = debug->news.stops + 1;
	if (is_stopped(debug) && !(debug->orders.listeners & MONITOR_FILES))
		return stop_answer_call(worker, -1, -1);
	return 0;
}

/* Returns whether anything has moved, or an error. */
static int exchange(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	bool moved;
	int err = debug->sure ? 0 : look_for_monitor(worker);

	if (err || !debug->sure)
		return err;
	err = box_fetch_news(worker);
	if (err)
		return err;

	debug->orders.listeners =
		debug_listeners(worker) | (debug->orders.listeners & MONITOR_DEBUGGER);
	err = fetch_output(worker) ?: give_input(worker) ?: steer(worker);
	if (err)
		return err;

	stop_tell(worker, debug->orders.fetched == debug->news.written);
	moved = memcmp(&debug->orders, &debug->sent, sizeof(debug->sent)) != 0;
	return box_send_orders(worker) ?: moved;
}

int debug_poll(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	const int ret = exchange(worker);

	if (ret < 0)
		debug_doubt(worker);
	debug->due_ns = monotonic_ns();
	if (ret <= 0)
		debug->due_ns += debug->sure ? RESIDENT_INTERVAL_NS : ABSENT_INTERVAL_NS;
	worker_plan(worker, debug->due_ns);
	return MIN(ret, 0);
}

static bool is_unsettled(const struct debug *debug)
{
	return debug->resident && (debug->orders.listeners || debug->sent.listeners);
}

static bool is_wanted(const struct worker *worker)
{
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & DEBUG_EVENTS)
			return true;
	return is_unsettled(&worker->debug) || worker->debug.input_len;
}

/* No poll under a lock: its end plans the chores again. */
void debug_do_chores(struct worker *worker, uint64_t now)
{
	if (!is_wanted(worker))
		debug_doubt(worker);
	else if (!worker->holder && now >= worker->debug.due_ns)
		monitor_note_result(worker, debug_poll(worker));
	else if (!worker->holder)
		worker_plan(worker, worker->debug.due_ns);
}

void debug_wind_up(struct worker *worker)
{
	unsigned int polls;

	worker->cart->patience_ms = CART_GLANCE_MS;
	for (polls = 0; polls < LAST_POLLS && is_unsettled(&worker->debug); polls++)
		if (debug_poll(worker))
			break;
}
