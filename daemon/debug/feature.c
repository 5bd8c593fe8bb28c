// SPDX-License-Identifier: GPL-2.0-or-later
/* The debugger's hooks: when the monitor is polled, and what happens when a client goes. */
#include "daemon/debug/inside.h"

/* The monitor must be told when a client has gone, or the program would wait for it. */
static bool monitor_has_clients(const struct debug *debug)
{
	return debug->resident && (debug->orders.listeners || debug->sent.listeners ||
				   is_in_use(debug) || is_guest(debug));
}

static bool needs_polling(const struct worker *worker)
{
	const struct debug *debug = debug_of(worker);
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & DEBUG_EVENTS)
			return true;
	return monitor_has_clients(debug) || debug->input_len || owes_threads(debug);
}

/* The next poll first checks that the monitor is still there. */
static void drop_confirmation(struct worker *worker)
{
	debug_of(worker)->confirmed = false;
}

static void tick(struct worker *worker, uint64_t now)
{
	const struct debug *debug = debug_of(worker);

	if (!needs_polling(worker)) {
		drop_confirmation(worker);
		return;
	}

	/* The end of a lock schedules a tick. */
	if (worker->lock_holder)
		return;

	if (now >= debug->due_ns)
		worker_note_result(worker, debug_poll(worker));
	else
		worker_schedule(worker, debug->due_ns);
}

static void release_program(struct worker *worker)
{
	debug_settle(worker);
	if (owes_threads(debug_of(worker)))
		debug_poll(worker);
}

static bool wants_frozen(const struct worker *worker)
{
	return owes_threads(debug_of(worker));
}

/* The loader has set the kernel's tables up anew. */
static void forget_game(struct worker *worker)
{
	room_forget(worker);
	debug_forget(worker);
}

/* The loader is about to cover the code that records. */
static void end_recording(struct worker *worker)
{
	struct debug *debug = debug_of(worker);

	if (debug->recorder) {
		record_end(debug->recorder);
		debug_settle(worker);
	}
	debug->has_extras = false;
}

static int subscribe(struct session *session, uint32_t types)
{
	const uint32_t added = types & ~session->subscription;
	struct worker *worker = session->worker;

	if (added & XPLORER_EVENT_FILE && debug_listeners(worker) & MONITOR_FILES)
		return job_fail(session, XPLORER_ERR_BUSY, "End that one first.",
				"another client serves the program's files");

	if ((types | session->subscription) & DEBUG_EVENTS)
		debug_poll_soon(worker);
	return 0;
}

static void end_session(struct session *session)
{
	if (session->subscription & DEBUG_EVENTS)
		debug_poll_soon(session->worker);
	debug_detach(session);
	record_end(session);
}

const struct feature debug_feature = {
	.worker_state_size = sizeof(struct debug),
	.session_state_size = sizeof(struct debug_client),
	.open = room_open,
	.close = room_close,
	.tick = tick,
	.stop = release_program,
	.session_end = end_session,
	.reset = drop_confirmation,
	.wants_frozen = wants_frozen,
	.event_types = DEBUG_EVENTS,
	.subscribe = subscribe,
	.before_run = end_recording,
	.run_begun = forget_game,
	.run_flags = XPLORER_RUN_MONITOR | XPLORER_RUN_STOPPED,
	.check_run = debug_check_run,
	.start_run = debug_start_run,
};
