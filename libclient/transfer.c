// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing the console's memory, a piece a message. */
#include "libclient/handle.h"

/* Reports progress, and gives the caller a chance to cancel before the next piece. */
int xp_advance(struct xplorer *xp, size_t done, size_t total)
{
	if (xp->progress)
		xp->progress(xp->progress_data, done, total);
	if (done == total || !xp->cancel || !xp->cancel(xp->cancel_data))
		return 0;

	xp_ask_word(xp, MESSAGE_ABANDON, 0);
	return xp_fail_plainly(xp, XPLORER_ERR_CANCELLED);
}

/* Unless @in is NULL, it gets the reply's @len bytes. */
int xp_ask_piece(struct xplorer *xp, struct message *m, uint8_t *in, size_t len)
{
	const int err = xp_ask(xp, m);

	if (err || !in)
		return err;
	if (m->len != len)
		return xp_fail_plainly(xp, XPLORER_ERR_PROTOCOL);

	memcpy(in, m->bytes, len);
	return 0;
}

/* Reads into @in, or writes @out. */
static int transfer(struct xplorer *xp, uint32_t address, uint8_t *in, const uint8_t *out,
		    size_t len, unsigned int flags)
{
	const uint8_t *sent = in && flags & XPLORER_READ_CHANGED ? in : out;
	size_t done, piece;
	struct message m;
	int err;

	if (len && !in && !out)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL");
	if (len && (len > UINT32_MAX || len - 1 > UINT32_MAX - address))
		return xp_fail(xp, XPLORER_ERR_RANGE, "Give a shorter length.",
			       "%zu bytes from %08Xh go past the last address", len, address);

	err = xp_advance(xp, 0, len);
	for (done = 0; !err && done < len; done += piece) {
		piece = len - done < PIECE_SIZE ? len - done : PIECE_SIZE;
		m = (struct message){
			in ? MESSAGE_READ : MESSAGE_WRITE,
			{ address + done, in ? piece : 0, len - done - piece, flags, xp->method },
			sent ? sent + done : NULL,
			sent ? piece : 0,
		};

		err = xp_ask_piece(xp, &m, in ? in + done : NULL, piece)
			      ?: xp_advance(xp, done + piece, len);
	}
	return err;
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
