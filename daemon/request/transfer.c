// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes: one chunk a turn. */
#include "daemon/core/session.h"

#include <stdlib.h>

enum word {
	ADDRESS,
	LENGTH,
	MORE,
	FLAGS,
	METHOD
};

#define READ_CYCLES (XPLORER_READ_RX | XPLORER_READ_RX_FASTER)

/* Two of these reads must agree. */
#define VERIFY_READS 4

/*
 * Other clients' calls can drive the helper out. After so many turns of waiting for it, a turn
 * lasts until a chunk has moved.
 */
#define HELPER_WAITS 8

static int check_request(struct session *session, const struct job *job, enum cart_access access,
			 uint32_t len)
{
	const uint32_t read_flags = access == CART_READ ? READ_CYCLES | XPLORER_READ_CHANGED : 0;
	const uint32_t *word = job->request.word;

	if (!len || len > MESSAGE_MAX_BYTES)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is 1 to %d bytes of data",
				MESSAGE_MAX_BYTES);
	if ((word[FLAGS] & READ_CYCLES) == READ_CYCLES)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a read has one cycle, not two");
	if (access == CART_READ &&
	    job->request.len != (word[FLAGS] & XPLORER_READ_CHANGED ? len : 0))
		return job_fail(
			session, XPLORER_ERR_INVALID, "",
			"a read of changes brings all of the old bytes, and any other none");

	return job_check_no_run(session)
		       ?: job_check_flags(session, word[FLAGS],
					  XPLORER_TRANSFER_VERIFY | XPLORER_TRANSFER_ACKNOWLEDGED |
						  read_flags);
}

static int begin(struct session *session, struct job *job, enum cart_access access, uint32_t len)
{
	const uint32_t *word = job->request.word;
	struct cart *cart = cart_of(session);
	const uint64_t total = (uint64_t)len + word[MORE];
	int ret = check_request(session, job, access, len);

	if (!ret)
		ret = cart->ops->check(cart, access, word[ADDRESS], total);
	if (!ret)
		ret = cart_wants_helper(cart, access, word[ADDRESS], total, word[FLAGS]);
	if (ret < 0 || session->overtaken)
		return MIN(ret, 0);

	/* The first piece decides for the rest. */
	if (!session->transferring)
		session->transfer.helped = session->transfer.has_moved = false;
	if (!session->transferring || cart->method == XPLORER_METHOD_HELPER)
		session->transfer.helped = ret;

	if (ret || total > cart->ops->chunk_size ||
	    word[FLAGS] & (XPLORER_TRANSFER_VERIFY | XPLORER_READ_RX_FASTER))
		return claims_hold_still(session);
	return 0;
}

static int check_same_life(struct session *session)
{
	if (session->overtaken)
		return job_fail(session, XPLORER_ERR_BUSY, "Start the transfer again.",
				"another client restarted the console during the transfer");
	if (session->transfer.has_moved && session->transfer.resets != cart_of(session)->resets)
		return job_fail(session, XPLORER_ERR_TIMEOUT, "Start the transfer again.",
				"the console was reset during the transfer");
	return 0;
}

static int prepare_helper(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	int ret;

	do
		ret = cart->ops->prepare_helper(cart);
	while (ret == CART_AGAIN && ++job->waits > HELPER_WAITS);

	if (ret == XPLORER_ERR_UNSUPPORTED && cart->method == XPLORER_METHOD_AUTO) {
		session->transfer.helped = false;
		return CART_AGAIN;
	}
	return ret;
}

/* Returns 0 if a chunk can move in this turn. */
static int prepare(struct session *session, struct job *job, enum cart_access access, uint32_t len)
{
	int err = job_set_method(session, job->request.word[METHOD]);

	cart_of(session)->acknowledged = job->request.word[FLAGS] & XPLORER_TRANSFER_ACKNOWLEDGED;
	if (!err && !job->turns)
		err = begin(session, job, access, len);
	if (!err && !job->turns && !job->request.len)
		err = job_reserve(session, len);
	if (!err)
		err = check_same_life(session);
	if (!err && session->transfer.helped && job->done < len)
		err = prepare_helper(session, job);
	return err;
}

static bool others_need_helper(const struct session *session)
{
	const struct session *other;

	LIST_FOREACH(other, &session->worker->sessions, link)
		if (other != session && other->transferring && other->transfer.helped)
			return true;
	return false;
}

/* The helper leaves in turns of its own. */
static int finish(struct session *session)
{
	struct cart *cart = cart_of(session);
	int ret = 0;

	if (session->transfer.helped && cart->ops->dismiss_helper && !others_need_helper(session))
		ret = cart->ops->dismiss_helper(cart) ?: check_same_life(session);
	if (!ret)
		claims_end_work(session);
	return ret;
}

static int advance(struct session *session, struct job *job, int moved, uint32_t len, bool more)
{
	const int err = moved < 0 ? moved : check_same_life(session);

	if (err)
		return err;

	session->transfer.has_moved |= moved > 0;
	session->transfer.resets = cart_of(session)->resets;
	job->done += moved;
	if (job->done < len)
		return CART_AGAIN;
	if (more)
		return 0;
	return session->transfer.helped ? CART_AGAIN : finish(session);
}

/* Whichever way it goes, it counts as helped: a helper that never came has nothing to give back. */
int transfer_begin(struct session *session)
{
	if (session->overtaken)
		return check_same_life(session);

	if (!session->transferring)
		session->transfer.has_moved = false;
	session->transfer.helped = true;
	return claims_hold_still(session);
}

void transfer_end(struct session *session)
{
	free(session->transfer.kept);
	session->transfer = (struct transfer){ 0 };
	session->transferring = false;
	session->overtaken = false;
}

int transfer_step(struct session *session, struct job *job, job_step *move, uint32_t count,
		  bool more)
{
	int ret = check_same_life(session);

	if (ret || job->done == count)
		return ret ? ret : finish(session);

	do
		ret = move(session, job);
	while (!ret && job->waits > HELPER_WAITS);
	return advance(session, job, ret, count, more);
}

/* What is read back in the same turn has to be short. */
static uint32_t next_len(struct session *session, const struct job *job, uint32_t len)
{
	const uint32_t left = len - job->done;

	return job->request.word[FLAGS] & XPLORER_TRANSFER_VERIFY
		       ? MIN(left, cart_of(session)->ops->chunk_size)
		       : left;
}

/* Returns whether the console's memory is @bytes, or an error. @seen gets what it showed. */
static int compare(struct cart *cart, uint32_t address, const uint8_t *bytes, uint8_t *seen,
		   uint32_t len, uint32_t flags)
{
	uint32_t at;
	int ret;

	for (at = 0; at < len; at += ret) {
		ret = cart->ops->read(cart, address + at, seen + at, len - at, flags);
		if (ret < 0)
			return ret;
	}
	return !memcmp(bytes, seen, len);
}

/* With @adopt, as for a read, each differing copy replaces @bytes until one is confirmed. */
static int verify(struct cart *cart, uint32_t address, uint8_t *bytes, uint32_t len, uint32_t flags,
		  bool adopt)
{
	uint8_t seen[MESSAGE_MAX_BYTES];
	int reads, ret;

	for (reads = 1; reads < VERIFY_READS; reads++) {
		ret = compare(cart, address, bytes, seen, len, flags);
		if (ret)
			return ret < 0 ? ret : (int)len;
		if (adopt)
			memcpy(bytes, seen, len);
	}

	if (adopt)
		return fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
			    "%u bytes at %08Xh read differently each time", len, address);
	return fail(
		&cart->fault, XPLORER_ERR_DAMAGED,
		"If that is RAM, they may have landed elsewhere. `xplorer doctor` checks the cable.",
		"%u bytes at %08Xh read back other than they were written", len, address);
}

static int read_chunk(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word, address = word[ADDRESS] + job->done;
	uint8_t *bytes = job->buffer + job->done;
	struct cart *cart = cart_of(session);
	const int ret = cart->ops->read(cart, address, bytes, next_len(session, job, word[LENGTH]),
					word[FLAGS]);

	if (ret <= 0 || !(word[FLAGS] & XPLORER_TRANSFER_VERIFY))
		return ret;
	return verify(cart, address, bytes, ret, word[FLAGS] & READ_CYCLES, true);
}

int job_read(struct session *session, struct job *job)
{
	const uint32_t len = job->request.word[LENGTH];
	const int ret = prepare(session, job, CART_READ, len);

	job->reply.bytes = job->buffer;
	job->reply.len = len;
	return ret ? ret : transfer_step(session, job, read_chunk, len, job->request.word[MORE]);
}

static int write_chunk(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word, address = word[ADDRESS] + job->done;
	uint8_t *bytes = job->buffer + job->done;
	struct cart *cart = cart_of(session);
	const int ret =
		cart->ops->write(cart, address, bytes, next_len(session, job, job->request.len));

	if (ret <= 0 || !(word[FLAGS] & XPLORER_TRANSFER_VERIFY))
		return ret;
	return verify(cart, address, bytes, ret, 0, false);
}

int job_write(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word, len = job->request.len;
	const int ret =
		job_check_flags(session, word[LENGTH], 0) ?: prepare(session, job, CART_WRITE, len);

	return ret ? ret : transfer_step(session, job, write_chunk, len, word[MORE]);
}
