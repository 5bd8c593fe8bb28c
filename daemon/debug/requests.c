// SPDX-License-Identifier: GPL-2.0-or-later
/* The requests of terminals, of the server of files, and of the debugger. */
#include "daemon/debug/inside.h"

int debug_no_monitor(struct session *session)
{
	return job_fail(session, XPLORER_ERR_NO_MONITOR,
			"Start the program with `xplorer run --debug` or `--tty`.",
			"no program runs under the monitor");
}

int job_tty_write(struct session *session, struct job *job)
{
	struct debug *debug = debug_of(session->worker);
	size_t len;
	int err;

	if (!debug->resident) {
		err = debug_poll(session->worker);
		if (err)
			return err;
	}
	if (!debug->resident)
		return debug_no_monitor(session);

	len = MIN(job->request.len, sizeof(debug->input) - debug->input_len);
	memcpy(debug->input + debug->input_len, job->request.bytes, len);
	debug->input_len += len;
	job->reply.word[TTY_WRITE_REPLY_TAKEN] = len;
	if (len)
		debug_poll_soon(session->worker);
	return 0;
}

/* A failure is not the request's: the orders stay pending, and the next poll sends them. */
static void try_to_send_orders(struct worker *worker)
{
	box_send_orders(worker);
	debug_poll_soon(worker);
}

int job_file_answer(struct session *session, struct job *job)
{
	const struct debug *debug = debug_of(session->worker);
	const uint32_t *word = job->request.word;
	int err;

	if (!(session->subscription & XPLORER_EVENT_FILE) || !waits_for_file(debug) ||
	    word[FILE_ANSWER_CALL] != debug->stop_serial)
		return job_fail(session, XPLORER_ERR_NOT_STOPPED, "",
				"the program no longer waits for this file");
	if (word[FILE_ANSWER_CHECK_ONLY])
		return 0;

	err = resume_from_file_call(session->worker, word[FILE_ANSWER_V0], word[FILE_ANSWER_V1]);
	if (err)
		return err;

	try_to_send_orders(session->worker);
	return 0;
}

int job_debug_attach(struct session *session, struct job *job __always_unused)
{
	struct debug *debug = debug_of(session->worker);
	int err;

	if (debug->debugger && debug->debugger != session)
		return job_fail(session, XPLORER_ERR_BUSY, "Detach that one first.",
				"another debugger is attached");

	if (debug->recorder)
		return job_fail(session, XPLORER_ERR_BUSY, "End that first.",
				"a trace or a profile is under way");

	err = install_monitor(session);
	if (err)
		return err;

	err = points_measure_ram(cart_of(session));
	if (err)
		return err;

	debug->debugger = session;
	debug->orders.listeners |= MONITOR_DEBUGGER;
	debug->wants_halt = true;
	/* If the program is stopped already, the debugger hears of that stop again. */
	debug_client_of(session)->reported_stop = debug->stop_serial - 1;
	try_to_send_orders(session->worker);
	return 0;
}

static int check_attached(struct session *session)
{
	const struct debug *debug = debug_of(session->worker);

	if (!debug->resident)
		return debug_no_monitor(session);
	if (debug->debugger != session)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"the client is not attached as debugger");
	return 0;
}

int debug_check_stopped(struct session *session)
{
	const struct debug *debug = debug_of(session->worker);
	const int err = check_attached(session);

	if (err)
		return err;
	if (!is_stopped(debug) || debug->stop == NO_STOP)
		return job_fail(session, XPLORER_ERR_NOT_STOPPED, "Halt it, and wait for the stop.",
				"the program is running");
	return 0;
}

void debug_detach(struct session *session)
{
	struct debug *debug = debug_of(session->worker);

	if (debug->debugger != session)
		return;

	debug->debugger = NULL;
	debug->wants_halt = false;
	debug->points = (struct points){ 0 };
	debug_poll_soon(session->worker);
}

int job_debug_detach(struct session *session, struct job *job __always_unused)
{
	struct worker *worker = session->worker;

	/* A failure is not the request's: the next poll goes on from there. */
	debug_detach(session);
	if (debug_of(worker)->news.is_guest && !worker->lock_holder)
		debug_settle(worker);
	return 0;
}

int job_debug_halt(struct session *session, struct job *job __always_unused)
{
	const int err = check_attached(session);

	if (err)
		return err;

	debug_of(session->worker)->wants_halt = true;
	debug_poll_soon(session->worker);
	return 0;
}

int job_debug_go(struct session *session, struct job *job)
{
	struct worker *worker = session->worker;
	int err;

	err = debug_check_stopped(session);
	if (err)
		return err;

	err = resume_from_stop(worker, job->request.word[DEBUG_GO_SINGLE_STEP]);
	if (err)
		return err;

	debug_of(worker)->wants_halt = false;
	try_to_send_orders(worker);
	return 0;
}
