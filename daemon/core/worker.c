// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns. Sessions wait in one queue, and go to its back after each chunk. */
#include "daemon/core/session.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

/*
 * A simulated console follows the wall clock in steps of this size. Shorter gaps between requests
 * count as nothing, so a client's run is repeatable.
 */
#define IDLE_TICK_NS (20 * NS_PER_MS)

void worker_plan(struct worker *worker, uint64_t due_ns)
{
	worker->chores_due_ns = MIN(worker->chores_due_ns, due_ns);
}

static void end_session(struct session *session)
{
	claims_end_all(session);
	monitor_end(session);
	debug_end(session);
	if (session->listed)
		LIST_REMOVE(session, link);
	session_finish(session);
}

/* Sends the job's REPLY or ERROR. From then on the event loop may put the next job in its place. */
static void answer(struct session *session, int err)
{
	const struct fault *fault = &cart_of(session)->fault;
	struct worker *worker = session->worker;
	struct message reply = session->job.reply;
	uint8_t *buffer = session->job.buffer;
	char texts[sizeof(*fault)];

	if (err) {
		reply = (struct message){ MESSAGE_ERROR, .word = { -err } };
		message_set_texts(&reply, texts, sizeof(texts),
				  (const char *[]){ fault->what, fault->next, NULL });
	}
	session->job.buffer = NULL;

	pthread_mutex_lock(&worker->mutex);
	session->queued = session->closing;
	if (session->closing)
		TAILQ_INSERT_HEAD(&worker->queue, session, turn);
	pthread_mutex_unlock(&worker->mutex);

	session_send(session, &reply);
	free(buffer);
}

static void give_turn(struct worker *worker, struct session *session)
{
	int ret;

	if (!session->listed)
		LIST_INSERT_HEAD(&worker->sessions, session, link);
	session->listed = true;

	cheats_before_turn(session);
	worker->current = session;
	ret = job_take_turn(session);
	worker->current = NULL;

	if (ret != CART_AGAIN) {
		answer(session, ret);
		return;
	}

	session->job.ready_ns = monotonic_ns();
	pthread_mutex_lock(&worker->mutex);
	TAILQ_INSERT_TAIL(&worker->queue, session, turn);
	pthread_mutex_unlock(&worker->mutex);
}

/* Takes the first session that need not wait for the lock. Lowers *@due to when one gives up. */
static struct session *next_in_line(struct worker *worker, uint64_t now, uint64_t *due)
{
	struct session *session;
	uint64_t limit;

	TAILQ_FOREACH(session, &worker->queue, turn) {
		limit = session->job.ready_ns + 2 * worker->config.lock_time_ns;
		if (!worker->holder || worker->holder == session || session->closing ||
		    session->cancelled || !job_needs_cart(&session->job) || now >= limit) {
			TAILQ_REMOVE(&worker->queue, session, turn);
			return session;
		}
		*due = MIN(*due, limit);
	}
	return NULL;
}

/* Waits until a session has its turn or a chore is due. Returns false if the worker is to stop. */
static bool await_work(struct worker *worker, struct session **session, bool *closing)
{
	const bool simulated = port_is_emulated(worker->cart->port);
	uint64_t now = monotonic_ns(), idle_since = now, due;
	struct timespec until;

	pthread_mutex_lock(&worker->mutex);
	for (;;) {
		due = MIN(worker->chores_due_ns, simulated ? idle_since + IDLE_TICK_NS : NEVER);
		*session = worker->stopping ? NULL : next_in_line(worker, now, &due);
		if (*session || worker->stopping || now >= due)
			break;

		until = to_timespec(due);
		if (due == NEVER)
			pthread_cond_wait(&worker->wake, &worker->mutex);
		else
			pthread_cond_timedwait(&worker->wake, &worker->mutex, &until);
		now = monotonic_ns();
	}
	*closing = *session && (*session)->closing;
	pthread_mutex_unlock(&worker->mutex);

	if (simulated && !*session && !worker->stopping)
		port_idle(worker->cart->port, MIN(now - idle_since, 2 * IDLE_TICK_NS));
	return *session || !worker->stopping;
}

/* Chores get a turn between any two of the clients', so neither starves the other. */
static void do_chores(struct worker *worker)
{
	const uint64_t now = monotonic_ns();

	if (now < worker->chores_due_ns)
		return;

	worker->chores_due_ns = NEVER;
	worker->cart->patience_ms = CART_GLANCE_MS;
	cheats_do_chores(worker, now);
	monitor_do_chores(worker, now);
	debug_do_chores(worker, now);
	claims_do_chores(worker, now);
}

static void wind_up(struct worker *worker)
{
	struct session *session;

	worker->cart->host = NULL;
	while ((session = TAILQ_FIRST(&worker->queue))) {
		TAILQ_REMOVE(&worker->queue, session, turn);
		end_session(session);
	}
	claims_end_freezes(worker);
	cheats_wind_up(worker);
	debug_wind_up(worker);
	claims_thaw(worker);
}

static void *work(void *data)
{
	struct worker *worker = data;
	struct session *session;
	bool closing;

	while (await_work(worker, &session, &closing)) {
		worker->turn_start_ns = monotonic_ns();
		if (closing)
			end_session(session);
		else if (session)
			give_turn(worker, session);
		do_chores(worker);
		worker->turn_start_ns = 0;
	}

	wind_up(worker);
	return NULL;
}

static bool is_cancelled(struct cart_host *host)
{
	const struct worker *worker = container_of(host, struct worker, host);

	return worker->current && worker->current->cancelled;
}

static int start_thread(struct worker *worker)
{
	sigset_t blocked, before;
	int err;

	/* Signals are the event loop's, but for the alarm that ends a wait for the port. */
	sigfillset(&blocked);
	sigdelset(&blocked, SIGALRM);
	pthread_sigmask(SIG_SETMASK, &blocked, &before);
	err = pthread_create(&worker->thread, NULL, work, worker);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return err;
}

struct worker *worker_start(const struct worker_config *config)
{
	struct worker *worker = calloc(1, sizeof(*worker));
	pthread_condattr_t clock;

	if (!worker)
		return NULL;

	worker->config = *config;
	worker->cart = config->cart;
	worker->console = config->cart->ops->console;
	worker->host = (struct cart_host){ is_cancelled, monitor_breakpoint };
	worker->cart->host = &worker->host;
	TAILQ_INIT(&worker->queue);
	STAILQ_INIT(&worker->letters);

	pthread_mutex_init(&worker->mutex, NULL);
	pthread_condattr_init(&clock);
	pthread_condattr_setclock(&clock, CLOCK_MONOTONIC);
	pthread_cond_init(&worker->wake, &clock);

	errno = -cheats_open(&worker->cheats, config->journal) ?: start_thread(worker);
	if (errno) {
		worker->cart->host = NULL;
		cheats_close(&worker->cheats);
		free(worker);
		return NULL;
	}
	return worker;
}

void worker_stop(struct worker *worker)
{
	struct letter *letter;

	pthread_mutex_lock(&worker->mutex);
	worker->stopping = true;
	pthread_mutex_unlock(&worker->mutex);
	pthread_cond_signal(&worker->wake);
	pthread_join(worker->thread, NULL);

	while ((letter = STAILQ_FIRST(&worker->letters))) {
		STAILQ_REMOVE_HEAD(&worker->letters, link);
		free(letter);
	}
	cheats_close(&worker->cheats);
	pthread_cond_destroy(&worker->wake);
	pthread_mutex_destroy(&worker->mutex);
	free(worker);
}

enum xplorer_console worker_console(const struct worker *worker)
{
	return worker->console;
}

uint64_t worker_busy_ns(struct worker *worker)
{
	const uint64_t start = worker->turn_start_ns;

	return start ? monotonic_ns() - start : 0;
}
