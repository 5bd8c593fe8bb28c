// SPDX-License-Identifier: GPL-2.0-or-later
/* The requests of terminals, of the server of files, and of the debugger. */
#include "daemon/debug/inside.h"

_Static_assert(XPLORER_REGISTERS == FRAME_WORDS && XPLORER_REGISTER_PC == FRAME_PC,
	       "the frame crosses the socket as it is");

int debug_subscribe(struct session *session, uint32_t types)
{
	struct worker *worker = session->worker;

	if (types & ~session->subscription & XPLORER_EVENT_FILE &&
	    debug_listeners(worker) & MONITOR_FILES)
		return job_fail(session, XPLORER_ERR_BUSY, "End that one first.",
				"another client serves the program's files");

	if ((types | session->subscription) & DEBUG_EVENTS)
		debug_poll_soon(worker);
	return 0;
}

static void let_go(struct session *session)
{
	struct debug *debug = &session->worker->debug;

	if (debug->debugger != session)
		return;

	debug->debugger = NULL;
	debug->wants_halt = false;
	debug->points = (struct points){ 0 };
	debug_poll_soon(session->worker);
}

void debug_end(struct session *session)
{
	debug_subscribe(session, 0);
	let_go(session);
}

static int no_monitor(struct session *session)
{
	return job_fail(session, XPLORER_ERR_NO_MONITOR,
			"Start the program with `xplorer run --debug` or `--tty`.",
			"no program runs under the monitor");
}

/* Tries to reach the console only if that is not known. */
static int find_monitor(struct session *session)
{
	struct debug *debug = &session->worker->debug;
	const int err = debug->resident ? 0 : debug_poll(session->worker);

	return err || debug->resident ? err : no_monitor(session);
}

int job_input(struct session *session, struct job *job)
{
	struct debug *debug = &session->worker->debug;
	const int err = find_monitor(session);
	const size_t len = MIN(job->request.len, sizeof(debug->input) - debug->input_len);

	if (err)
		return err;

	memcpy(debug->input + debug->input_len, job->request.bytes, len);
	debug->input_len += len;
	job->reply.word[0] = len;
	if (len)
		debug_poll_soon(session->worker);
	return 0;
}

/* Orders that do not get through now stand, and the next poll sends them. */
static int send_orders(struct session *session)
{
	box_send_orders(session->worker);
	debug_poll_soon(session->worker);
	return 0;
}

int job_file_answer(struct session *session, struct job *job)
{
	const struct debug *debug = &session->worker->debug;
	const uint32_t *word = job->request.word;

	if (!(session->subscription & XPLORER_EVENT_FILE) || !is_stopped(debug) ||
	    debug->news.why != MONITOR_FILE_CALL || word[0] != debug->stop_serial)
		return job_fail(session, XPLORER_ERR_NOT_STOPPED, "",
				"the program no longer waits for this file");

	/* The last word asks only whether the call still stands. */
	if (word[3])
		return 0;
	return stop_answer_call(session->worker, word[1], word[2]) ?: send_orders(session);
}

int job_debug_attach(struct session *session, struct job *job __always_unused)
{
	struct debug *debug = &session->worker->debug;
	int err;

	if (debug->debugger && debug->debugger != session)
		return job_fail(session, XPLORER_ERR_BUSY, "Detach that one first.",
				"another debugger is attached");

	err = debug_poll(session->worker);
	if (err == XPLORER_ERR_NO_CONSOLE && debug->resident)
		return job_fail(session, err, "Start it with `xplorer run --debug`, after a reset.",
				"the monitor does not answer: the program may have interrupts off");
	if (err || !debug->resident)
		return err ? err : no_monitor(session);

	debug->debugger = session;
	debug->orders.listeners |= MONITOR_DEBUGGER;
	debug->wants_halt = true;
	session->told_stop = debug->stop_serial - 1;
	return send_orders(session);
}

static int check_attached(struct session *session)
{
	if (!session->worker->debug.resident)
		return no_monitor(session);
	if (session->worker->debug.debugger == session)
		return 0;
	return job_fail(session, XPLORER_ERR_INVALID, "", "the client is not attached as debugger");
}

int debug_check_stopped(struct session *session)
{
	const struct debug *debug = &session->worker->debug;
	const int err = check_attached(session);

	if (err || (is_stopped(debug) && debug->stop))
		return err;
	return job_fail(session, XPLORER_ERR_NOT_STOPPED, "Halt it, and wait for the stop.",
			"the program is running");
}

int job_debug_detach(struct session *session, struct job *job __always_unused)
{
	let_go(session);
	return 0;
}

int job_debug_halt(struct session *session, struct job *job __always_unused)
{
	const int err = check_attached(session);

	if (!err) {
		session->worker->debug.wants_halt = true;
		debug_poll_soon(session->worker);
	}
	return err;
}

int job_debug_go(struct session *session, struct job *job)
{
	const int err =
		debug_check_stopped(session) ?: stop_go_on(session->worker, job->request.word[0]);

	if (err)
		return err;

	session->worker->debug.wants_halt = false;
	return send_orders(session);
}

int job_debug_get_registers(struct session *session, struct job *job)
{
	const struct debug *debug = &session->worker->debug;
	const int err = debug_check_stopped(session) ?: job_reserve(session, sizeof(debug->frame));
	unsigned int i;

	if (err)
		return err;

	for (i = 0; i < FRAME_WORDS; i++)
		message_put32(job->buffer + 4 * i, debug->frame[i]);
	job->reply.len = sizeof(debug->frame);
	return 0;
}

int job_debug_set_register(struct session *session, struct job *job)
{
	const uint32_t number = job->request.word[0], value = job->request.word[1];
	struct debug *debug = &session->worker->debug;
	int err = debug_check_stopped(session);

	if (!err && number >= FRAME_WORDS)
		err = job_fail(session, XPLORER_ERR_INVALID, "", "there is no register %u", number);
	if (err || !number)
		return err;

	err = box_write_words(cart_of(session), IN_BOX(frame) + 4 * number, &value, 1);
	if (!err)
		debug->frame[number] = value;
	return err;
}
