// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting a program. The session holds the cart from RUN_BEGIN to RUN_START. */
#include "daemon/core/session.h"

#define RANGE_SIZE 8

/* The flags that are the driver's business. */
#define WAYS_IN (XPLORER_RUN_WAIT | XPLORER_RUN_PRE_BOOT)

static int check_request(struct session *session, const struct job *job)
{
	const uint8_t *ranges = job->request.bytes;
	struct cart *cart = cart_of(session);
	size_t at;
	int err;

	err = job_check_flags(session, job->request.word[0],
			      WAYS_IN | XPLORER_RUN_MONITOR | XPLORER_RUN_STOPPED);
	if (!err && job->request.len % RANGE_SIZE)
		err = job_fail(session, XPLORER_ERR_INVALID, "", "the list of segments is cut off");

	for (at = 0; !err && at < job->request.len; at += RANGE_SIZE)
		err = cart->ops->check(cart, CART_LOAD, message_get32(ranges + at),
				       message_get32(ranges + at + 4));
	return err ? err : debug_check_run(session, job);
}

static int choose_method(struct session *session, const struct job *job)
{
	const uint8_t *ranges = job->request.bytes;
	struct cart *cart = cart_of(session);
	uint64_t total = 0;
	size_t at;
	int ret;

	for (at = 0; at < job->request.len; at += RANGE_SIZE)
		total += message_get32(ranges + at + 4);

	ret = job_set_method(session, job->request.word[1])
		      ?: cart_wants_helper(cart, CART_LOAD, 0, total, 0);
	if (!ret)
		cart->method = XPLORER_METHOD_STOCK;
	return MIN(ret, 0);
}

int job_run_begin(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	const uint32_t flags = job->request.word[0] & WAYS_IN;
	int ret = job->turns ? 0 : check_request(session, job);

	if (!ret)
		ret = choose_method(session, job);
	if (ret)
		return ret;

	if (!job->turns)
		cheats_end(session->worker);
	claims_take_cart(session);
	ret = cart->ops->run_begin(cart, flags, &job->done);
	if (!ret || (flags && job->done))
		claims_end_freezes(session->worker);
	if (!ret)
		debug_forget(session->worker);
	session->run_flags = job->request.word[0];
	return ret;
}

static int check_running(struct session *session)
{
	return session->running ? 0
				: job_fail(session, XPLORER_ERR_INVALID, "", "no run has begun");
}

static int load(struct session *session, struct job *job, const uint8_t *bytes, uint32_t len)
{
	struct cart *cart = cart_of(session);
	const uint32_t address = job->request.word[0];
	int ret = check_running(session) ?: cart->ops->check(cart, CART_LOAD, address, len);

	if (ret || !len)
		return ret;

	ret = cart->ops->run_load(cart, address + job->done, bytes ? bytes + job->done : NULL,
				  len - job->done);
	if (ret < 0)
		return ret;

	job->done += ret;
	return job->done < len ? CART_AGAIN : 0;
}

int job_run_load(struct session *session, struct job *job)
{
	return load(session, job, job->request.bytes, job->request.len);
}

int job_run_clear(struct session *session, struct job *job)
{
	return load(session, job, NULL, job->request.word[1]);
}

int job_run_start(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	struct cart *cart = cart_of(session);
	int err;

	err = check_running(session) ?: cart->ops->check(cart, CART_CALL, word[0], 4);
	if (!err && session->run_flags & ~WAYS_IN)
		err = debug_launch(session, word[0], word[1], word[2]);
	else if (!err)
		err = cart->ops->run_start(cart, word[0], word[1], word[2]);
	if (err)
		return err;

	session->running = false;
	claims_end_work(session);
	return 0;
}
