// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes: one chunk a turn. */
#include "daemon/session.h"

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

static int begin(struct session *session, struct job *job, enum cart_access access, uint32_t len)
{
	const uint32_t *word = job->request.word;
	struct cart *cart = cart_of(session);
	const uint64_t total = (uint64_t)len + word[MORE];
	int err;

	if (!len || len > MESSAGE_MAX_BYTES)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is 1 to %d bytes of data",
				MESSAGE_MAX_BYTES);
	if ((word[FLAGS] & READ_CYCLES) == READ_CYCLES)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a read has one cycle, not two");
	if (session->running)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a run is under way");

	err = job_check_flags(session, word[FLAGS],
			      XPLORER_VERIFY | (access == CART_READ ? READ_CYCLES : 0));
	if (!err)
		err = job_check_method(session, word[METHOD]);
	if (!err)
		err = cart->ops->check(cart, access, word[ADDRESS], total);

	if (!err && !session->overtaken &&
	    (total > cart->ops->chunk_size ||
	     word[FLAGS] & (XPLORER_VERIFY | XPLORER_READ_RX_FASTER)))
		err = claims_hold_still(session);
	return err;
}

static int prepare(struct session *session, struct job *job, enum cart_access access, uint32_t len)
{
	const int err = job->turns ? 0 : begin(session, job, access, len);

	if (!err && session->overtaken)
		return job_fail(session, XPLORER_ERR_BUSY, "Start the transfer again.",
				"another client restarted the console during the transfer");
	return err;
}

static int advance(struct session *session, struct job *job, int moved, uint32_t len)
{
	if (moved < 0)
		return moved;

	job->done += moved;
	if (job->done < len)
		return CART_AGAIN;

	if (!job->request.word[MORE])
		claims_end_work(session);
	return 0;
}

/* Returns whether the console's memory is @bytes, or an error. On return @seen is what it showed.
 */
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
		return fail(&cart->fault, XPLORER_ERR_DAMAGED, "`xplorer doctor` checks the cable.",
			    "%u bytes at %08Xh read differently each time", len, address);
	return fail(
		&cart->fault, XPLORER_ERR_DAMAGED,
		"If that is RAM, they may have landed elsewhere. `xplorer doctor` checks the cable.",
		"%u bytes at %08Xh read back other than they were written", len, address);
}

int job_read(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t address = word[ADDRESS] + job->done, len = word[LENGTH];
	struct cart *cart = cart_of(session);
	int ret;

	ret = prepare(session, job, CART_READ, len);
	if (!ret && !job->turns)
		ret = job_reserve(session, len);
	if (ret)
		return ret;

	job->reply.len = len;
	ret = cart->ops->read(cart, address, job->buffer + job->done, len - job->done, word[FLAGS]);
	if (ret > 0 && word[FLAGS] & XPLORER_VERIFY)
		ret = verify(cart, address, job->buffer + job->done, ret, word[FLAGS], true);
	return advance(session, job, ret, len);
}

int job_write(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t address = word[ADDRESS] + job->done, len = job->request.len;
	struct cart *cart = cart_of(session);
	int ret;

	ret = job_check_flags(session, word[LENGTH], 0) ?: prepare(session, job, CART_WRITE, len);
	if (ret)
		return ret;

	ret = cart->ops->write(cart, address, job->buffer + job->done, len - job->done);
	if (ret > 0 && word[FLAGS] & XPLORER_VERIFY)
		ret = verify(cart, address, job->buffer + job->done, ret, 0, false);
	return advance(session, job, ret, len);
}
