// SPDX-License-Identifier: GPL-2.0-or-later
/* The lock and the freezes, and how each ends when its holder goes or falls silent. */
#include "daemon/base/log.h"
#include "daemon/core/session.h"

/* A console that could not be thawed is tried again this often. */
#define THAW_RETRY_NS NS_PER_S

bool claims_want_frozen(const struct worker *worker)
{
	const struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->freezes || session->transferring)
			return true;
	return worker->shared_freeze;
}

static void update_holder(struct session *session)
{
	struct worker *worker = session->worker;

	if (session->locks || session->running) {
		worker->holder = session;
	} else if (worker->holder == session) {
		worker->holder = NULL;
		worker_plan(worker, 0);
	}
}

/* For tidying up: @fn gets a glance, cannot be cancelled, and leaves the job's own fault alone. */
static int quietly(struct worker *worker, int (*fn)(struct cart *cart))
{
	struct cart *cart = worker->cart;
	const struct fault fault = cart->fault;
	const uint32_t patience_ms = cart->patience_ms;
	struct session *current = worker->current;
	int err;

	worker->current = NULL;
	cart->patience_ms = CART_GLANCE_MS;
	err = fn(cart);
	cart->patience_ms = patience_ms;
	cart->fault = fault;
	worker->current = current;
	return err;
}

static int thaw(struct cart *cart)
{
	return cart_freeze(cart, false);
}

/* Lets the console go if nobody holds it. Under another's lock that waits for the unlock. */
void claims_thaw(struct worker *worker)
{
	if (worker->cart->motion == CART_RUNNING || worker->needs_reset ||
	    (worker->holder && (worker->holder != worker->current || worker->holder->running)) ||
	    claims_want_frozen(worker) || cheats_want_frozen(worker))
		return;

	if (!worker->silent_since_ns || monotonic_ns() >= worker->thaw_due_ns || worker->stopping) {
		monitor_note_result(worker, quietly(worker, thaw));
		worker->thaw_due_ns = monotonic_ns() + THAW_RETRY_NS;
	}
	if (worker->cart->motion != CART_RUNNING)
		worker_plan(worker, worker->thaw_due_ns);
}

/* The cart serves one command a frame unless it is frozen, and memory must not move meanwhile. */
int claims_hold_still(struct session *session)
{
	struct cart *cart = cart_of(session);
	const int err = session->transferring ? 0 : cart_freeze(cart, true);

	session->transferring = !err;
	return err;
}

void claims_take_cart(struct session *session)
{
	session->running = true;
	update_holder(session);
}

void claims_end_freezes(struct worker *worker)
{
	struct session *session;

	debug_doubt(worker);
	worker->shared_freeze = false;
	LIST_FOREACH(session, &worker->sessions, link) {
		session->freezes = 0;
		/* The rest of its transfer would be from another life of the console. */
		session->overtaken |= session->transferring;
		session->transferring = false;
	}
}

/* Ends the transfer or run that the session has under way. */
void claims_end_work(struct session *session)
{
	struct worker *worker = session->worker;

	if (session->running && worker->cart->ops->run_abort)
		quietly(worker, worker->cart->ops->run_abort);
	session->running = false;
	transfer_end(session);
	job_flash_end(session);
	update_holder(session);
}

void claims_end_all(struct session *session)
{
	session->locks = 0;
	session->freezes = 0;
	claims_end_work(session);
	claims_thaw(session->worker);
}

static bool is_waiting(struct session *session)
{
	bool queued;

	pthread_mutex_lock(&session->worker->mutex);
	queued = session->queued;
	pthread_mutex_unlock(&session->worker->mutex);
	return queued;
}

/* Ends the hold of a client that has been silent for the lock time, or plans to look again then. */
void claims_check_silence(struct session *session, uint64_t now)
{
	struct worker *worker = session->worker;
	const uint64_t limit = session->heard_ns + worker->config.lock_time_ns;

	if (!(session->locks || session->transferring || session->running))
		return;
	if (now < limit) {
		worker_plan(worker, limit);
		return;
	}
	if (is_waiting(session))
		return;

	log_line(LOG_NOTICE, port_name(worker->cart->port),
		 "a client was silent for the lock time, and lost its hold on the cart");
	session->locks = 0;
	session->lapsed = true;
	claims_end_work(session);
}

void claims_do_chores(struct worker *worker, uint64_t now)
{
	struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		claims_check_silence(session, now);
	claims_thaw(worker);
}

static int check_nesting(struct session *session, uint32_t count, const char *what)
{
	if (count < LIMIT_NESTING)
		return 0;
	return job_fail(session, XPLORER_ERR_LIMIT, "End each one that you begin.",
			"the limit is %d nested %s", LIMIT_NESTING, what);
}

int job_lock(struct session *session, struct job *job __always_unused)
{
	const int err = check_nesting(session, session->locks, "locks");

	session->locks += !err;
	update_holder(session);
	return err;
}

int job_unlock(struct session *session, struct job *job __always_unused)
{
	if (!session->locks)
		return job_fail(session, XPLORER_ERR_INVALID, "",
				"the client does not hold the lock");

	session->locks--;
	update_holder(session);
	return 0;
}

int job_freeze(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	const uint32_t flags = job->request.word[0];
	int err;

	err = job_check_flags(session, flags, XPLORER_FREEZE_SHARED);
	if (!err)
		err = check_nesting(session, session->freezes, "freezes");
	if (!err)
		err = cart->ops->freeze(cart, true);
	if (err)
		return err;

	if (flags & XPLORER_FREEZE_SHARED)
		session->worker->shared_freeze = true;
	else
		session->freezes++;
	return 0;
}

/* The command goes out even if we know of no freeze: a breakpoint or another tool may have one. */
int job_resume(struct session *session, struct job *job)
{
	const uint32_t flags = job->request.word[0];
	const int err = job_check_flags(session, flags, XPLORER_FREEZE_SHARED);

	if (err)
		return err;

	if (flags & XPLORER_FREEZE_SHARED)
		session->worker->shared_freeze = false;
	else if (session->freezes)
		session->freezes--;
	return claims_want_frozen(session->worker) ? 0 : thaw(cart_of(session));
}

/* Any request that does not continue the work has ended it already. */
int job_abandon(struct session *session __always_unused, struct job *job __always_unused)
{
	return 0;
}
