// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing the console's memory, a piece a message. */
#include "libclient/handle.h"

int xp_advance(struct xplorer *xp, size_t done, size_t total)
{
	if (xp->progress)
		xp->progress(xp->progress_data, done, total);
	if (done == total || !xp_is_cancelled(xp))
		return 0;

	xp_ask_word(xp, MESSAGE_ABANDON, 0);
	return xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);
}

int xp_ask_bytes(struct xplorer *xp, struct message *m, uint8_t *in, size_t len)
{
	const int err = xp_ask(xp, m);

	if (err)
		return err;
	if (m->len != len)
		return xp_fail_plainly(xp, XPLORER_ERR_PROTOCOL);

	memcpy(in, m->bytes, len);
	return 0;
}

/* Reads into @in, or writes @out. @remaining bytes of the transfer follow these @len. */
static int transfer_piece(struct xplorer *xp, uint32_t address, uint8_t *in, const uint8_t *out,
			  size_t len, size_t remaining, unsigned int flags)
{
	struct message m = { .word = { [MEMORY_ADDRESS] = address,
				       [MEMORY_REMAINING] = remaining,
				       [MEMORY_FLAGS] = flags,
				       [MEMORY_METHOD] = xp->method } };

	if (out) {
		m.type = MESSAGE_WRITE;
		m.bytes = out;
		m.len = len;
		return xp_ask(xp, &m);
	}

	m.type = MESSAGE_READ;
	m.word[MEMORY_LENGTH] = len;
	if (flags & XPLORER_READ_CHANGED) {
		m.bytes = in;
		m.len = len;
	}
	return xp_ask_bytes(xp, &m, in, len);
}

static int transfer(struct xplorer *xp, uint32_t address, uint8_t *in, const uint8_t *out,
		    size_t len, unsigned int flags)
{
	size_t piece;
	int err;

	if (len && !in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");
	if (len && (len > UINT32_MAX || len - 1 > UINT32_MAX - address))
		return xp_fail(xp, XPLORER_ERR_RANGE, "Give a shorter length.",
			       "%zu bytes from %08Xh go past the last address", len, address);

	for (size_t done = 0; done < len; done += piece) {
		err = xp_advance(xp, done, len);
		if (err)
			return err;

		piece = MIN(len - done, PIECE_SIZE);
		err = transfer_piece(xp, address + done, in, out, piece, len - done - piece, flags);
		if (err)
			return err;

		if (out)
			out += piece;
		else
			in += piece;
	}
	return xp_advance(xp, len, len);
}

int xplorer_read(struct xplorer *xp, uint32_t address, void *buf, size_t len, unsigned int flags)
{
	return transfer(xp, address, buf, NULL, len, flags);
}

int xplorer_write(struct xplorer *xp, uint32_t address, const void *buf, size_t len,
		  unsigned int flags)
{
	return transfer(xp, address, NULL, buf, len, flags);
}
