// SPDX-License-Identifier: GPL-2.0-or-later
/* The worker's thread. Sessions wait in one queue, and go to its back after each turn. */
#include "daemon/base/log.h"
#include "daemon/core/session.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

/* A simulated console follows the wall clock in steps of this size, and shorter gaps are lost. */
#define IDLE_TICK_NS (20 * NS_PER_MS)

void worker_schedule(struct worker *worker, uint64_t due_ns)
{
	worker->tick_due_ns = MIN(worker->tick_due_ns, due_ns);
}

void worker_set_timeout(struct worker *worker, uint32_t timeout_ms)
{
	worker->cart->timeout_ms = timeout_ms;
}

static bool means_silence(int err)
{
	return err == XPLORER_ERR_NO_CONSOLE || err == XPLORER_ERR_TIMEOUT ||
	       err == XPLORER_ERR_NO_PORT || err == XPLORER_ERR_PERMISSION ||
	       err == XPLORER_ERR_NEEDS_RESET;
}

void worker_note_result(struct worker *worker, int err)
{
	if (!err) {
		worker->silent_since_ns = 0;
		worker->needs_reset = false;
		return;
	}

	if (means_silence(err) && !worker->silent_since_ns)
		worker->silent_since_ns = worker->turn_start_ns;
	if (err == XPLORER_ERR_NEEDS_RESET && !worker->needs_reset) {
		log_line(LOG_INFO, port_name(worker->cart->port), "%s", worker->cart->fault.what);
		worker->needs_reset = true;
	}
}

/* Sends the job's REPLY or ERROR. From then on the event loop may put the next job in its place. */
static void answer(struct session *session, int err)
{
	const struct fault *fault = &cart_of(session)->fault;
	struct worker *worker = session->worker;
	struct message reply = session->job.reply;
	uint8_t *buffer = session->job.buffer;
	char texts[sizeof(*fault)];

	/* An emulator knows why its console is silent, which is more than the driver can guess. */
	if (means_silence(err))
		port_check_console(worker->cart->port, &worker->cart->fault);

	if (err) {
		reply = (struct message){ MESSAGE_ERROR, .word = { [ERROR_CODE] = -err } };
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

	worker_set_timeout(worker, CART_SHORT_TIMEOUT_MS);
	call_hooks(worker, before_turn, session);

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

static bool is_blocked_by_lock(const struct session *session)
{
	const struct session *holder = session->worker->lock_holder;

	if (!holder || holder == session || session->closing || session->cancelled)
		return false;
	return job_waits_for_lock(session);
}

/* Takes the first session that may have a turn. Lowers *@due to when a blocked one gives up. */
static struct session *dequeue(struct worker *worker, uint64_t now, uint64_t *due)
{
	struct session *session;
	uint64_t gives_up;

	TAILQ_FOREACH(session, &worker->queue, turn) {
		gives_up = session->job.ready_ns + 2 * worker->config.lock_time_ns;
		if (!is_blocked_by_lock(session) || now >= gives_up) {
			TAILQ_REMOVE(&worker->queue, session, turn);
			return session;
		}
		*due = MIN(*due, gives_up);
	}
	return NULL;
}

static void sleep_until(struct worker *worker, uint64_t due)
{
	const struct timespec until = to_timespec(due);

	if (due == NEVER)
		pthread_cond_wait(&worker->wake, &worker->mutex);
	else
		pthread_cond_timedwait(&worker->wake, &worker->mutex, &until);
}

/* Returns the session whose turn it is, or NULL when a tick is due or the worker is to stop. */
static struct session *await_turn(struct worker *worker, bool *closing)
{
	const bool simulated = port_is_emulated(worker->cart->port);
	const uint64_t idle_since = monotonic_ns();
	struct session *session = NULL;
	uint64_t now = idle_since, due;

	pthread_mutex_lock(&worker->mutex);
	while (!worker->stopping) {
		due = worker->tick_due_ns;
		if (simulated)
			due = MIN(due, idle_since + IDLE_TICK_NS);
		session = dequeue(worker, now, &due);
		if (session || now >= due)
			break;

		sleep_until(worker, due);
		now = monotonic_ns();
	}
	*closing = session && session->closing;
	pthread_mutex_unlock(&worker->mutex);

	if (simulated && !session && !worker->stopping)
		port_idle(worker->cart->port, MIN(now - idle_since, 2 * IDLE_TICK_NS));
	return session;
}

/* A tick can come between any two turns, so neither clients nor background work starve. */
static void tick_if_due(struct worker *worker)
{
	const uint64_t now = monotonic_ns();

	if (now < worker->tick_due_ns)
		return;

	worker->tick_due_ns = NEVER;
	worker_set_timeout(worker, CART_SHORT_TIMEOUT_MS);
	call_hooks(worker, tick, worker, now);
	holds_tick(worker, now);
}

static void shut_down(struct worker *worker)
{
	struct session *session;

	worker->cart->host = NULL;
	while ((session = TAILQ_FIRST(&worker->queue))) {
		TAILQ_REMOVE(&worker->queue, session, turn);
		session_end(session);
	}

	holds_note_reset(worker);
	worker_set_timeout(worker, CART_SHORT_TIMEOUT_MS);
	call_hooks(worker, stop, worker);
	holds_thaw_if_free(worker);
}

bool worker_serve_once(struct worker *worker)
{
	bool closing;
	struct session *session = await_turn(worker, &closing);

	if (!session && worker->stopping) {
		shut_down(worker);
		return false;
	}

	worker->turn_start_ns = monotonic_ns();
	if (closing)
		session_end(session);
	else if (session)
		give_turn(worker, session);
	tick_if_due(worker);
	worker->turn_start_ns = 0;
	return true;
}

static void *work(void *worker)
{
	while (worker_serve_once(worker))
		continue;
	return NULL;
}

static bool is_cancelled(struct cart_host *host)
{
	const struct worker *worker = container_of(host, struct worker, host);

	return worker->current && worker->current->cancelled;
}

static void on_breakpoint(struct cart_host *host, const uint8_t *registers, size_t len)
{
	struct worker *worker = container_of(host, struct worker, host);

	call_hooks(worker, breakpoint, worker, registers, len);
}

struct worker *worker_new(const struct worker_config *config)
{
	struct worker *worker = calloc(1, sizeof(*worker));
	pthread_condattr_t clock;
	int err;

	if (!worker)
		return NULL;

	worker->config = *config;
	worker->cart = config->cart;
	worker->console = config->cart->ops->console;
	worker->host = (struct cart_host){ .cancelled = is_cancelled, .breakpoint = on_breakpoint };
	TAILQ_INIT(&worker->queue);
	STAILQ_INIT(&worker->outgoing);

	pthread_mutex_init(&worker->mutex, NULL);
	pthread_condattr_init(&clock);
	pthread_condattr_setclock(&clock, CLOCK_MONOTONIC);
	pthread_cond_init(&worker->wake, &clock);

	err = features_open(worker);
	if (err) {
		worker_free(worker);
		errno = -err;
		return NULL;
	}
	return worker;
}

void worker_free(struct worker *worker)
{
	struct outgoing *outgoing;

	while ((outgoing = STAILQ_FIRST(&worker->outgoing))) {
		STAILQ_REMOVE_HEAD(&worker->outgoing, link);
		free(outgoing);
	}
	features_close(worker);
	pthread_cond_destroy(&worker->wake);
	pthread_mutex_destroy(&worker->mutex);
	free(worker);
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
	return -err;
}

struct worker *worker_start(const struct worker_config *config)
{
	struct worker *worker = worker_new(config);
	int err;

	if (!worker)
		return NULL;

	worker->cart->host = &worker->host;
	err = start_thread(worker);
	if (err) {
		worker->cart->host = NULL;
		worker_free(worker);
		errno = -err;
		return NULL;
	}
	return worker;
}

void worker_stop(struct worker *worker)
{
	pthread_mutex_lock(&worker->mutex);
	worker->stopping = true;
	pthread_mutex_unlock(&worker->mutex);
	pthread_cond_signal(&worker->wake);

	pthread_join(worker->thread, NULL);
	worker_free(worker);
}

enum xplorer_console worker_console(const struct worker *worker)
{
	return worker->console;
}

uint64_t worker_busy_ns(struct worker *worker)
{
	const uint64_t start = worker->turn_start_ns;

	if (!start)
		return 0;
	return monotonic_ns() - start;
}
