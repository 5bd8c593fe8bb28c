// SPDX-License-Identifier: GPL-2.0-or-later
/* Polling the monitor: its output, its input, and bringing its box in line with the clients. */
#include "daemon/debug/inside.h"

#define RESIDENT_INTERVAL_NS (10 * NS_PER_MS)
#define ABSENT_INTERVAL_NS   (200 * NS_PER_MS)

/* A debugger's leaving takes the most: a halt, a step, a release, and taking the monitor out. */
#define POLLS_TO_SETTLE 6

/* What a PCdrv call that fails returns in v0 and v1. */
#define FILE_CALL_FAILED UINT32_MAX

uint32_t debug_listeners(const struct worker *worker)
{
	const struct session *session;
	uint32_t listeners = 0;

	if (debug_of(worker)->debugger)
		listeners |= MONITOR_DEBUGGER;
	LIST_FOREACH(session, &worker->sessions, link) {
		if (session->subscription & XPLORER_EVENT_OUTPUT)
			listeners |= MONITOR_TERMINAL;
		if (session->subscription & XPLORER_EVENT_FILE)
			listeners |= MONITOR_FILES;
	}
	return listeners;
}

void debug_poll_soon(struct worker *worker)
{
	debug_of(worker)->due_ns = AT_ONCE;
	worker_schedule(worker, AT_ONCE);
}

static void forget_program(struct worker *worker, enum xplorer_gone reason)
{
	struct debug *debug = debug_of(worker);

	if (debug->resident) {
		debug->stop = XPLORER_STOP_GONE;
		debug->stop_value = reason;
		debug->stop_address = 0;
		debug->stop_serial++;
		stop_report(worker, true);
	}
	*debug = (struct debug){ .program = debug->program + 1,
				 .stop_serial = debug->stop_serial,
				 .room = debug->room };
}

void debug_forget(struct worker *worker)
{
	forget_program(worker, XPLORER_GONE_REPLACED);
}

static int look_for_monitor(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	bool is_hooked = false;
	int err;

	if (worker->cart->ops->monitor) {
		err = box_read_sign(worker->cart, &is_hooked);
		if (err)
			return err;
	}

	if (is_hooked) {
		debug->confirmed = true;
		return 0;
	}

	if (debug->resident)
		debug_forget(worker);
	return room_give_back(worker);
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

static int fetch_output(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	const uint32_t waiting = debug->news.written - debug->orders.fetched;
	const uint32_t len = MIN(waiting, MONITOR_OUTPUT_SIZE);
	uint8_t bytes[MONITOR_OUTPUT_SIZE];
	const struct message event = { MESSAGE_EVENT,
				       .word = { [EVENT_TYPE] = XPLORER_EVENT_OUTPUT,
						 [OUTPUT_EVENT_DROPPED] = waiting - len },
				       .bytes = bytes, .len = len };
	int err;

	if (!len || !(debug->orders.listeners & MONITOR_TERMINAL) || !terminals_have_room(worker))
		return 0;
	/* Until the monitor knows of a terminal, it may overwrite the ring during our read. */
	if (!(debug->sent.listeners & MONITOR_TERMINAL))
		return 0;

	err = box_read_output(worker->cart, debug->news.written - len, bytes, len);
	if (err)
		return err;

	worker_broadcast(worker, &event);
	debug->orders.fetched = debug->news.written;
	return 0;
}

static int give_input(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	const uint32_t unread = MIN(debug->orders.given - debug->news.taken, MONITOR_INPUT_SIZE);
	const uint32_t len = MIN(debug->input_len, MONITOR_INPUT_SIZE - unread);
	const int err = box_write_input(worker->cart, debug->orders.given, debug->input, len);

	if (err)
		return err;

	debug->orders.given += len;
	debug->input_len -= len;
	memmove(debug->input, debug->input + len, debug->input_len);
	return 0;
}

/* Examines a new stop, and halts or resumes the program where no client will. */
static int control_program(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	/* It may have been a previous daemon's. The program must halt to lose its breakpoints. */
	const bool debugger_gone = debug->orders.listeners & MONITOR_DEBUGGER && !debug->debugger;
	int err;

	if (waits_to_leave(debug))
		return 0;

	if (is_stopped(debug) && debug->examined != debug->news.stops) {
		err = stop_examine(worker);
		if (err)
			return err;
	}

	if (is_stopped(debug) && !waits_for_file(debug)) {
		debug->wants_halt = false;
		if (debugger_gone)
			return resume_without_debugger(worker);
		return 0;
	}

	/* Also during a call for a file, or a program that makes many would never halt. */
	debug->stop = NO_STOP;
	if (debugger_gone || debug->wants_halt)
		debug->orders.halt = debug->news.stops + 1;
	if (waits_for_file(debug) && !(debug->orders.listeners & MONITOR_FILES))
		return resume_from_file_call(worker, FILE_CALL_FAILED, FILE_CALL_FAILED);
	return 0;
}

/* Each poll takes time from the program, and a profile must not. */
static bool only_profiles(const struct debug *debug)
{
	return debug->orders.record == MONITOR_RECORDS_SAMPLES && !debug->orders.listeners;
}

/* *@active tells whether the monitor got new orders, so that more is likely to follow at once. */
static int exchange(struct worker *worker, bool *active)
{
	struct debug *debug = debug_of(worker);
	int err;

	err = box_fetch_news(worker);
	if (err)
		return err;

	/* Only resume_without_debugger() takes a debugger off the list. */
	debug->orders.listeners &= MONITOR_DEBUGGER;
	debug->orders.listeners |= debug_listeners(worker);

	err = fetch_output(worker);
	if (err)
		return err;

	err = record_fetch_log(worker);
	if (err)
		return err;

	err = give_input(worker);
	if (err)
		return err;

	err = control_program(worker);
	if (err)
		return err;

	stop_report(worker, debug->orders.fetched == debug->news.written);
	*active = has_unsent_orders(debug) && !only_profiles(debug);
	return box_send_orders(worker);
}

/* The terminals get the last output first. */
static bool may_leave(const struct debug *debug)
{
	return waits_to_leave(debug) && (!(debug->orders.listeners & MONITOR_TERMINAL) ||
					 debug->orders.fetched == debug->news.written);
}

static int let_monitor_leave(struct worker *worker)
{
	int err;

	err = resume_without_breakpoints(worker);
	if (err)
		return err;

	err = box_send_orders(worker);
	if (err)
		return err;

	room_forget(worker);
	forget_program(worker, XPLORER_GONE_NO_ROOM);
	return 0;
}

/* A game that has stopped keeps the monitor, for a debugger. A frozen one may be inside it. */
static bool has_idle_guest(const struct worker *worker)
{
	const struct debug *debug = debug_of(worker);

	return debug->resident && is_guest(debug) && !is_in_use(debug) &&
	       debug->news.why == MONITOR_RUNS && worker->cart->motion == CART_RUNNING;
}

int debug_poll(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	const bool was_running = worker->cart->motion == CART_RUNNING;
	bool active = false;
	int err = 0;

	if (!debug->confirmed)
		err = look_for_monitor(worker);
	if (debug->confirmed)
		err = exchange(worker, &active);
	if (!err && may_leave(debug))
		err = let_monitor_leave(worker);
	/* A guest cannot leave during the freeze under which its box was read. */
	if (!err && is_guest(debug) && !is_in_use(debug))
		holds_thaw_if_free(worker);
	if (!err && has_idle_guest(worker))
		err = uninstall_monitor(worker);
	if (err)
		debug->confirmed = false;
	if (err && debug->resident && port_check_console(worker->cart->port, &worker->cart->fault))
		forget_program(worker, XPLORER_GONE_SIMULATOR_STOPPED);

	/* The box is read and written under a freeze. */
	if (was_running && !err)
		holds_thaw_if_free(worker);

	debug->due_ns = monotonic_ns();
	if (!debug->confirmed)
		debug->due_ns += ABSENT_INTERVAL_NS;
	else if (only_profiles(debug))
		debug->due_ns += debug->profile.interval_ns;
	else if (!active)
		debug->due_ns += RESIDENT_INTERVAL_NS;
	worker_schedule(worker, debug->due_ns);
	return err;
}

int debug_settle(struct worker *worker)
{
	const struct debug *debug = debug_of(worker);
	int err;

	for (unsigned int polls = 0; polls < POLLS_TO_SETTLE; polls++) {
		if (!debug->resident || debug->debugger || debug->recorder)
			return 0;
		if (!is_in_use(debug) && !is_guest(debug) &&
		    debug->sent.listeners == debug_listeners(worker))
			return 0;

		err = debug_poll(worker);
		if (err)
			return err;

		/* The monitor acts on some orders only as it returns to the program. */
		holds_thaw_if_free(worker);
		err = cart_pause(worker->cart, 1);
		if (err)
			return err;
	}
	return 0;
}
