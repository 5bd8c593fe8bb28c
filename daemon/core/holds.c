// SPDX-License-Identifier: GPL-2.0-or-later
/* The lock and the freezes, and how each ends when its holder goes or falls silent. */
#include "daemon/base/log.h"
#include "daemon/core/session.h"

/* A console that could not be thawed is tried again this often. */
#define THAW_RETRY_NS NS_PER_S

bool holds_want_frozen(const struct worker *worker)
{
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->freezes || session->transferring)
			return true;
	return worker->shared_freeze;
}

static void update_lock_holder(struct session *session)
{
	struct worker *worker = session->worker;

	if (session->locks || session->loading) {
		worker->lock_holder = session;
	} else if (worker->lock_holder == session) {
		worker->lock_holder = NULL;
		worker_schedule(worker, AT_ONCE);
	}
}

/* Calls @fn with the short time-out. A cancel does not reach it, and the job's fault is kept. */
static int clean_up_with(struct worker *worker, int (*fn)(struct cart *cart))
{
	cart_scoped_timeout(worker->cart, CART_SHORT_TIMEOUT_MS);
	const struct fault fault = worker->cart->fault;
	struct session *current = worker->current;
	int err;

	worker->current = NULL;
	err = fn(worker->cart);

	worker->current = current;
	worker->cart->fault = fault;
	return err;
}

static int thaw(struct cart *cart)
{
	return cart_freeze(cart, false);
}

/* Under a lock the cart is used only in the holder's own turns, and never while that loads. */
static bool may_use_cart(const struct worker *worker)
{
	const struct session *holder = worker->lock_holder;

	if (worker->needs_reset)
		return false;
	return !holder || (holder == worker->current && !holder->loading);
}

void holds_thaw_if_free(struct worker *worker)
{
	if (worker->cart->motion == CART_RUNNING || !may_use_cart(worker))
		return;
	if (holds_want_frozen(worker) || features_want_frozen(worker))
		return;

	if (!worker->silent_since_ns || monotonic_ns() >= worker->thaw_due_ns || worker->stopping) {
		worker_note_result(worker, clean_up_with(worker, thaw));
		worker->thaw_due_ns = monotonic_ns() + THAW_RETRY_NS;
	}
	if (worker->cart->motion != CART_RUNNING)
		worker_schedule(worker, worker->thaw_due_ns);
}

/* The cart serves one command a frame unless it is frozen, and memory must not change meanwhile. */
int holds_begin_transfer(struct session *session)
{
	int err;

	if (session->transferring)
		return 0;

	err = cart_freeze(cart_of(session), true);
	if (err)
		return err;

	session->transferring = true;
	return 0;
}

int holds_let_run(struct session *session, uint32_t ms, bool *ran)
{
	struct cart *cart = cart_of(session);
	int err;

	session->transferring = false;
	*ran = !holds_want_frozen(session->worker) && !features_want_frozen(session->worker);
	session->transferring = true;
	if (!*ran)
		return 0;

	err = thaw(cart);
	if (err)
		return err;

	err = cart_pause(cart, ms);
	if (err)
		return err;

	return cart_freeze(cart, true);
}

void holds_begin_loading(struct session *session)
{
	session->loading = true;
	update_lock_holder(session);
}

void holds_note_reset(struct worker *worker)
{
	struct session *session;

	call_hooks(worker, reset, worker);
	worker->shared_freeze = false;
	LIST_FOREACH(session, &worker->sessions, link) {
		session->freezes = 0;
		/* The rest of its transfer would mix memory from before and after the reset. */
		if (session->transferring)
			session->interrupted = true;
		session->transferring = false;
	}
}

void holds_end_work(struct session *session)
{
	struct worker *worker = session->worker;

	if (session->loading && worker->cart->ops->run_abort)
		clean_up_with(worker, worker->cart->ops->run_abort);
	session->loading = false;
	session->transferring = false;
	session->interrupted = false;
	call_hooks(worker, work_end, session);
	update_lock_holder(session);
}

void holds_end_all(struct session *session)
{
	session->locks = 0;
	session->freezes = 0;
	holds_end_work(session);
	holds_thaw_if_free(session->worker);
}

static bool has_request(struct session *session)
{
	bool queued;

	pthread_mutex_lock(&session->worker->mutex);
	queued = session->queued;
	pthread_mutex_unlock(&session->worker->mutex);
	return queued;
}

void holds_check_expiry(struct session *session, uint64_t now)
{
	struct worker *worker = session->worker;
	const uint64_t expiry = session->last_request_ns + worker->config.lock_time_ns;

	if (!session->locks && !session_has_work(session))
		return;
	if (now < expiry) {
		worker_schedule(worker, expiry);
		return;
	}
	if (has_request(session))
		return;

	log_line(LOG_NOTICE, port_name(worker->cart->port),
		 "a client was silent for the lock time, so its lock or transfer was ended");
	session->locks = 0;
	session->expired = true;
	holds_end_work(session);
}

void holds_tick(struct worker *worker, uint64_t now)
{
	struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		holds_check_expiry(session, now);
	holds_thaw_if_free(worker);
}

static int check_nesting(struct session *session, uint32_t count, const char *what)
{
	if (count < LIMIT_NESTING)
		return 0;
	return job_fail(session, XPLORER_ERR_LIMIT, "End each one that you begin.",
			"the limit is %d nested %s", LIMIT_NESTING, what);
}

int holds_lock(struct session *session)
{
	const int err = check_nesting(session, session->locks, "locks");

	if (err)
		return err;

	session->locks++;
	update_lock_holder(session);
	return 0;
}

int holds_unlock(struct session *session)
{
	if (!session->locks)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"the client does not hold the lock");

	session->locks--;
	update_lock_holder(session);
	return 0;
}

int holds_freeze(struct session *session, bool shared)
{
	int err;

	err = check_nesting(session, session->freezes, "freezes");
	if (err)
		return err;

	err = cart_freeze(cart_of(session), true);
	if (err)
		return err;

	if (shared)
		session->worker->shared_freeze = true;
	else
		session->freezes++;
	return 0;
}

/* The command goes out even if we know of no freeze: a breakpoint or another tool may have one. */
int holds_resume(struct session *session, bool shared)
{
	if (shared)
		session->worker->shared_freeze = false;
	else if (session->freezes)
		session->freezes--;

	if (holds_want_frozen(session->worker))
		return 0;
	return thaw(cart_of(session));
}
