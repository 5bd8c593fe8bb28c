// SPDX-License-Identifier: GPL-2.0-or-later
/* What every turn of a job begins and ends with, and the checks that steps share. */
#include "daemon/core/session.h"

#include <stdlib.h>

/* A shortened time-out is a multiple of this, so that an error message names a round figure. */
#define TIMEOUT_STEP_MS 100

int job_fail_no_memory(struct session *session)
{
	return job_fail(session, XPLORER_ERR_NO_MEMORY, "", "out of memory");
}

int job_fail_unknown(struct session *session, const char *what)
{
	return job_fail(session, XPLORER_ERR_UNSUPPORTED, "Update xplorerd.",
			"the daemon, version " XPLORER_VERSION ", does not know %s", what);
}

int job_alloc_reply(struct session *session, size_t size)
{
	struct job *job = &session->job;

	free(job->buffer);
	job->request.len = 0;
	job->buffer = malloc(size + 1);
	job->reply.bytes = job->buffer;
	if (!job->buffer)
		return job_fail_no_memory(session);
	return 0;
}

int job_check_flags(struct session *session, uint32_t flags, uint32_t known)
{
	if (flags & ~known)
		return job_fail_unknown(session, "one of these flags");
	return 0;
}

int job_check_not_loading(struct session *session)
{
	if (session->loading)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a run is under way");
	return 0;
}

int job_set_method(struct session *session, uint32_t method)
{
	if (method > XPLORER_METHOD_HELPER)
		return job_fail_unknown(session, "this method");

	cart_of(session)->method = method;
	return 0;
}

static const struct request_type *type_of(const struct session *session)
{
	static const struct request_type unknown;
	const struct registry *registry = session->worker->config.registry;
	const uint16_t type = session->job.request.type;

	if (type >= registry->request_count)
		return &unknown;
	return &registry->requests[type];
}

bool job_waits_for_lock(const struct session *session)
{
	return type_of(session)->flags & (USES_CART | WAITS_FOR_LOCK);
}

static double lock_time_s(const struct worker *worker)
{
	return (double)worker->config.lock_time_ns / NS_PER_S;
}

static int check_understood(struct session *session, const struct request_type *type)
{
	const struct message *request = &session->job.request;

	if (!type->step)
		return job_fail_unknown(session, "this request");
	for (unsigned int i = type->words; i < MESSAGE_MAX_WORDS; i++)
		if (request->word[i])
			return job_fail_unknown(session, "all of this request");
	if (request->len && !(type->flags & TAKES_BYTES))
		return job_fail_unknown(session, "all of this request");
	return 0;
}

/* What comes before a job's first step. */
static int admit(struct session *session, const struct request_type *type)
{
	struct cart *cart = cart_of(session);
	const int err = check_understood(session, type);

	if (err)
		return err;

	if (session->expired) {
		session->expired = false;
		return job_fail(
			session, XPLORER_ERR_LIMIT, "Start over, and do not pause for so long.",
			"this client was silent for the lock time of %g s, so its lock or transfer was ended",
			lock_time_s(session->worker));
	}

	if (!(type->flags & CONTINUES))
		holds_end_work(session);
	if (type->needs & ~cart_abilities(cart))
		return cart_cannot(cart, type->needs);
	return 0;
}

/* Time in the queue behind a silent console counts, or each client would add a whole time-out. */
static uint32_t timeout_ms(const struct session *session)
{
	const uint64_t silent_since = session->worker->silent_since_ns;
	uint64_t waited_ms;

	if (session_has_work(session))
		return CART_SHORT_TIMEOUT_MS;
	if (!silent_since)
		return CART_TIMEOUT_MS;

	waited_ms = (monotonic_ns() - MAX(silent_since, session->job.ready_ns)) / NS_PER_MS;
	waited_ms -= waited_ms % TIMEOUT_STEP_MS;
	if (waited_ms >= CART_TIMEOUT_MS - CART_SHORT_TIMEOUT_MS)
		return CART_SHORT_TIMEOUT_MS;
	return CART_TIMEOUT_MS - waited_ms;
}

static bool is_locked_out(const struct session *session)
{
	const struct worker *worker = session->worker;

	if (!job_waits_for_lock(session) || !worker->lock_holder || worker->lock_holder == session)
		return false;

	/* On a busy machine the tick that ends an expired lock may be late. */
	holds_check_expiry(worker->lock_holder, monotonic_ns());
	return worker->lock_holder != NULL;
}

static int take_step(struct session *session, const struct request_type *type)
{
	struct worker *worker = session->worker;
	const bool locked_out = is_locked_out(session);
	const bool had_work = session_has_work(session);
	int ret;

	if (session->cancelled && (locked_out || !(type->flags & RELEASES)))
		return job_fail(session, XPLORER_ERR_CANCELLED, "", "cancelled");
	if (locked_out)
		return job_fail(
			session, XPLORER_ERR_BUSY, "Try again when it has finished.",
			"another client has kept the cart locked for %g s, twice the lock time",
			2 * lock_time_s(worker));

	worker_set_timeout(worker, timeout_ms(session));
	ret = type->step(session, &session->job);
	worker->cart->method = XPLORER_METHOD_AUTO;
	worker->cart->acknowledged = false;
	if (type->flags & USES_CART)
		worker_note_result(worker, ret);

	if (ret == XPLORER_ERR_NO_CONSOLE && had_work)
		return job_fail(session, XPLORER_ERR_TIMEOUT, CUT_OFF_HINT,
				"the console stopped answering during the transfer");
	return ret;
}

int job_take_turn(struct session *session)
{
	const struct request_type *type = type_of(session);
	int ret = 0;

	if (!session->job.turns)
		ret = admit(session, type);
	if (!ret)
		ret = take_step(session, type);
	session->job.turns++;
	if (ret == CART_AGAIN)
		return CART_AGAIN;

	if (ret)
		holds_end_work(session);
	holds_thaw_if_free(session->worker);

	session->last_request_ns = monotonic_ns();
	holds_check_expiry(session, session->last_request_ns);
	return ret;
}
