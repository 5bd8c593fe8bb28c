// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The terminal on a cart that has no monitor:
 * the driver polls the program while a client listens.
 */
#include "daemon/cart/terminal.h"
#include "daemon/base/limits.h"
#include "daemon/core/session.h"
#include "daemon/request/requests.h"

/* From the start of a poll that has brought nothing to the next. */
#define INTERVAL_NS (10 * NS_PER_MS)

struct terminal {
	uint8_t input[LIMIT_INPUT];
	size_t input_len;
	uint64_t due_ns;
};

static struct terminal *terminal_of(const struct worker *worker)
{
	return worker_state(worker, &terminal_feature);
}

static bool serves(const struct cart *cart)
{
	return cart->ops->poll_terminal;
}

/* The slowest listener sets the pace. */
static bool has_listener(const struct worker *worker, bool *all_have_room)
{
	const struct session *session;
	bool found = false;

	*all_have_room = true;
	LIST_FOREACH(session, &worker->sessions, link) {
		if (!(session->subscription & XPLORER_EVENT_OUTPUT))
			continue;
		found = true;
		if (session->unsent > LIMIT_UNSENT_OUTPUT)
			*all_have_room = false;
	}
	return found;
}

static void pass_on(struct worker *worker, const struct terminal_news *news)
{
	const struct message output = { MESSAGE_EVENT,
					.word = { [EVENT_TYPE] = XPLORER_EVENT_OUTPUT },
					.bytes = news->output, .len = news->len };
	const struct message stop = { MESSAGE_EVENT,
				      .word = { [EVENT_TYPE] = XPLORER_EVENT_STOP,
						[STOP_EVENT_REASON] = XPLORER_STOP_EXIT,
						[STOP_EVENT_VALUE] = news->status } };
	struct terminal *terminal = terminal_of(worker);

	if (news->len)
		worker_broadcast(worker, &output);
	if (news->has_exited)
		worker_broadcast(worker, &stop);
	if (news->took_input) {
		terminal->input_len--;
		memmove(terminal->input, terminal->input + 1, terminal->input_len);
	}
}

/* Only an emulator can tell that its console has crashed. */
static void report_crash(struct worker *worker)
{
	const struct message gone = {
		MESSAGE_EVENT, .word = { [EVENT_TYPE] = XPLORER_EVENT_STOP,
					 [STOP_EVENT_REASON] = XPLORER_STOP_GONE,
					 [STOP_EVENT_VALUE] = XPLORER_GONE_SIMULATOR_STOPPED }
	};

	if (port_check_console(worker->cart->port, &worker->cart->fault))
		worker_broadcast(worker, &gone);
}

static void poll_program(struct worker *worker)
{
	struct terminal *terminal = terminal_of(worker);
	const uint8_t *input = NULL;
	struct terminal_news news;

	if (terminal->input_len)
		input = terminal->input;
	if (!worker->cart->ops->poll_terminal(worker->cart, input, &news))
		pass_on(worker, &news);

	if (news.len || news.took_input)
		terminal->due_ns = AT_ONCE;
	else
		report_crash(worker);
}

/* The end of a lock schedules a tick. */
static void tick(struct worker *worker, uint64_t now)
{
	struct terminal *terminal = terminal_of(worker);
	bool all_have_room;

	if (!serves(worker->cart) || !has_listener(worker, &all_have_room) || worker->lock_holder)
		return;

	if (now >= terminal->due_ns) {
		terminal->due_ns = now + INTERVAL_NS;
		if (all_have_room)
			poll_program(worker);
	}
	worker_schedule(worker, terminal->due_ns);
}

static int subscribe(struct session *session, uint32_t types)
{
	if (!serves(cart_of(session)))
		return 0;
	if (types & XPLORER_EVENT_FILE)
		return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Leave out --files.",
				"this cart cannot serve a program's files");

	worker_schedule(session->worker, AT_ONCE);
	return 0;
}

int job_terminal_write(struct session *session, struct job *job)
{
	struct terminal *terminal = terminal_of(session->worker);
	const size_t len = MIN(job->request.len, sizeof(terminal->input) - terminal->input_len);

	if (len)
		memcpy(terminal->input + terminal->input_len, job->request.bytes, len);
	terminal->input_len += len;
	job->reply.word[TTY_WRITE_REPLY_TAKEN] = len;
	return 0;
}

/* A terminal is all that there is of a monitor. */
static int check_run(struct session *session, const struct message *run_begin)
{
	bool all_have_room;

	if (run_begin->word[RUN_BEGIN_FLAGS] & XPLORER_RUN_STOPPED ||
	    !has_listener(session->worker, &all_have_room))
		return cart_cannot(cart_of(session), XPLORER_CAN_DEBUG);
	return 0;
}

static int start_run(struct session *session, uint32_t flags __always_unused,
		     const struct message *run_start)
{
	const struct message started = { MESSAGE_EVENT,
					 .word = { [EVENT_TYPE] = XPLORER_EVENT_START } };
	const uint32_t *word = run_start->word;
	struct cart *cart = cart_of(session);
	int err;

	err = cart->ops->run_start(cart, word[RUN_START_PC], word[RUN_START_GP],
				   word[RUN_START_SP]);
	if (err)
		return err;

	worker_broadcast(session->worker, &started);
	return 0;
}

static void drop_input(struct worker *worker)
{
	terminal_of(worker)->input_len = 0;
}

const struct feature terminal_feature = {
	.worker_state_size = sizeof(struct terminal),
	.tick = tick,
	.subscribe = subscribe,
	.run_begun = drop_input,
	.run_flags = XPLORER_RUN_MONITOR | XPLORER_RUN_STOPPED,
	.starts_runs_on = serves,
	.check_run = check_run,
	.start_run = start_run,
};
