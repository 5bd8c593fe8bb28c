// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and writing the console's memory, one chunk a turn, and verifying each chunk. */
#include "daemon/cart/common/checked.h"
#include "daemon/cart/common/reread.h"
#include "daemon/request/requests.h"
#include "daemon/request/transfer.h"

#define READ_CYCLES (XPLORER_READ_RX | XPLORER_READ_RX_FASTER)

/* How often a chunk is read again before its verification fails. */
#define VERIFY_READS 3

static int check_request(struct session *session, const struct job *job, enum cart_access access,
			 uint32_t len)
{
	const uint32_t flags = job->request.word[MEMORY_FLAGS];
	uint32_t known = XPLORER_TRANSFER_VERIFY | XPLORER_TRANSFER_ACKNOWLEDGED;
	uint32_t old_len = 0;
	int err;

	if (flags & XPLORER_READ_CHANGED)
		old_len = len;

	if (!len || len > MESSAGE_MAX_BYTES)
		return job_fail(session, XPLORER_ERR_LIMIT, "Split the transfer.",
				"the limit of a message's size is 1 to %d bytes of data",
				MESSAGE_MAX_BYTES);
	if ((flags & READ_CYCLES) == READ_CYCLES)
		return job_fail(session, XPLORER_ERR_INVALID, "", "a read has one cycle, not two");
	if (access == CART_READ && job->request.len != old_len)
		return job_fail(
			session, XPLORER_ERR_INVALID, "",
			"a read of changes must send all of the old bytes, and other reads none");

	err = job_check_not_loading(session);
	if (err)
		return err;

	if (access == CART_READ)
		known |= READ_CYCLES | XPLORER_READ_CHANGED;
	return job_check_flags(session, flags, known);
}

static int begin_piece(struct session *session, struct job *job, enum cart_access access,
		       uint32_t len)
{
	const uint32_t address = job->request.word[MEMORY_ADDRESS];
	const uint32_t flags = job->request.word[MEMORY_FLAGS];
	const uint64_t total = (uint64_t)len + job->request.word[MEMORY_REMAINING];
	struct transfer *transfer = transfer_of(session);
	struct cart *cart = cart_of(session);
	const bool is_first = !session->transferring;
	bool by_helper;
	int ret;

	ret = check_request(session, job, access, len);
	if (ret)
		return ret;

	ret = cart->ops->check(cart, access, address, total);
	if (ret)
		return ret;

	ret = cart_wants_helper(cart, access, address, total, flags, &by_helper);
	if (ret)
		return ret;

	/* The check for a reset, which follows, reports this. */
	if (session->interrupted)
		return 0;

	/* The first piece decides for the rest, unless the client insists on the helper. */
	if (!session->transferring)
		transfer->has_moved = false;
	if (!session->transferring || cart->method == XPLORER_METHOD_HELPER)
		transfer->uses_helper = by_helper;

	/* Whatever takes more than one command needs a freeze. */
	if (by_helper || total > cart->ops->chunk_size ||
	    checked_looks_twice(cart, address, flags) ||
	    flags & (XPLORER_TRANSFER_VERIFY | XPLORER_READ_RX_FASTER)) {
		ret = holds_begin_transfer(session);
		if (ret)
			return ret;
	}
	if (!is_first)
		return 0;

	/* The helper's RAM shows in each mirror, so the driver must know whether these are any. */
	return cart_measure_ram(cart, access, address, total);
}

static int start_helper(struct session *session, struct job *job)
{
	struct cart *cart = cart_of(session);
	int ret;

	do
		ret = cart->ops->prepare_helper(cart);
	while (ret == CART_AGAIN && ++job->waits > HELPER_MAX_WAITS);

	if (cart_falls_back(cart, ret)) {
		transfer_of(session)->uses_helper = false;
		return CART_AGAIN;
	}
	return ret;
}

/* Returns 0 if a chunk can move in this turn. */
static int prepare_turn(struct session *session, struct job *job, enum cart_access access,
			uint32_t len)
{
	const uint32_t *word = job->request.word;
	int err;

	err = job_set_method(session, word[MEMORY_METHOD]);
	if (err)
		return err;
	cart_of(session)->acknowledged = word[MEMORY_FLAGS] & XPLORER_TRANSFER_ACKNOWLEDGED;

	if (!job->turns) {
		err = begin_piece(session, job, access, len);
		if (!err && !job->request.len)
			err = job_alloc_reply(session, len);
		if (err)
			return err;
	}

	err = transfer_check_no_reset(session);
	if (err)
		return err;

	if (transfer_of(session)->uses_helper && job->done < len)
		return start_helper(session, job);
	return 0;
}

/* The part of the piece that comes next. */
struct chunk {
	struct cart *cart;
	uint32_t address, len;
	uint8_t *bytes;
	uint32_t read_flags; /* for verifying it */
	bool verify;
};

static struct chunk next_chunk(struct session *session, const struct job *job, uint32_t piece_len)
{
	const uint32_t flags = job->request.word[MEMORY_FLAGS];
	struct chunk chunk = {
		.cart = cart_of(session),
		.address = job->request.word[MEMORY_ADDRESS] + job->done,
		.len = piece_len - job->done,
		.bytes = job->buffer + job->done,
		.read_flags = flags & READ_CYCLES,
		.verify = flags & XPLORER_TRANSFER_VERIFY,
	};

	/* It is read again in the same turn, which has to stay short. */
	if (chunk.verify)
		chunk.len = MIN(chunk.len, chunk.cart->ops->chunk_size);
	return chunk;
}

static int read_again(void *context, uint8_t *buf, size_t len)
{
	const struct chunk *chunk = context;
	struct cart *cart = chunk->cart;
	uint32_t at = 0, part;
	int err;

	while (at < len) {
		part = len - at;
		err = cart->ops->read(cart, chunk->address + at, buf + at, &part,
				      chunk->read_flags);
		if (!err)
			at += part;
		else if (err != CART_AGAIN)
			return err;
	}
	return 0;
}

static int verify_read(struct chunk *chunk)
{
	uint8_t scratch[MESSAGE_MAX_BYTES];
	const struct reread reread = { read_again, chunk, scratch, chunk->len,
				       .max_reads = VERIFY_READS };
	bool agreed;
	const int err = reread_until_agreed(&reread, chunk->bytes, &agreed);

	if (err || agreed)
		return err;
	return fail(&chunk->cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "%u bytes at %08Xh read differently each time", chunk->len, chunk->address);
}

static int verify_write(struct chunk *chunk)
{
	uint8_t scratch[MESSAGE_MAX_BYTES];
	const struct reread reread = { read_again, chunk, scratch, chunk->len,
				       .max_reads = VERIFY_READS };
	bool equal;
	const int err = reread_until_equal(&reread, chunk->bytes, &equal);

	if (err || equal)
		return err;
	return fail(
		&chunk->cart->fault, XPLORER_ERR_DAMAGED,
		"If that is RAM, they may have landed elsewhere. `xplorer doctor` checks the cable.",
		"%u bytes at %08Xh read back other than they were written", chunk->len,
		chunk->address);
}

static int read_chunk(struct session *session, struct job *job, uint32_t *moved)
{
	const uint32_t *word = job->request.word;
	struct chunk chunk = next_chunk(session, job, word[MEMORY_LENGTH]);
	const int err = checked_read(chunk.cart, chunk.address, chunk.bytes, &chunk.len,
				     word[MEMORY_FLAGS]);

	if (err == CART_AGAIN)
		return 0;
	if (err)
		return err;

	*moved = chunk.len;
	if (chunk.verify)
		return verify_read(&chunk);
	return 0;
}

static int write_chunk(struct session *session, struct job *job, uint32_t *moved)
{
	struct chunk chunk = next_chunk(session, job, job->request.len);
	struct ahead *ahead = &transfer_of(session)->ahead;
	int err;

	if (chunk.verify)
		err = checked_write(chunk.cart, chunk.address, chunk.bytes, &chunk.len);
	else
		err = ahead_write(ahead, chunk.cart, chunk.address, chunk.bytes, &chunk.len);
	if (err == CART_AGAIN)
		return 0;
	if (err)
		return err;

	if (checked_looks_twice(chunk.cart, chunk.address, 0))
		recheck_note_chunk(&transfer_of(session)->recheck, chunk.cart, chunk.address,
				   chunk.bytes, chunk.len);

	*moved = chunk.len;
	if (chunk.verify)
		return verify_write(&chunk);
	return 0;
}

int job_read(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t len = word[MEMORY_LENGTH];
	const int ret = prepare_turn(session, job, CART_READ, len);

	if (ret)
		return ret;

	job->reply.bytes = job->buffer;
	job->reply.len = len;
	return transfer_step(session, job, read_chunk, len, word[MEMORY_REMAINING]);
}

int job_write(struct session *session, struct job *job)
{
	const uint32_t *word = job->request.word;
	const uint32_t len = job->request.len;
	struct transfer *transfer = transfer_of(session);
	int ret;

	/* A write's length is that of its bytes. The word is kept free for a later meaning. */
	ret = job_check_flags(session, word[MEMORY_LENGTH], 0);
	if (ret)
		return ret;

	ret = prepare_turn(session, job, CART_WRITE, len);
	if (ret)
		return ret;

	if (job->done < len) {
		ret = transfer_step(session, job, write_chunk, len, true);
		if (ret || word[MEMORY_REMAINING])
			return ret;
		if (transfer->uses_helper || transfer->recheck.needed || transfer->ahead.len)
			return CART_AGAIN;
	}

	ret = ahead_settle(&transfer->ahead, cart_of(session));
	if (ret)
		return ret;

	ret = recheck_step(&transfer->recheck, cart_of(session));
	if (ret)
		return ret;
	return transfer_step(session, job, write_chunk, len, false);
}
