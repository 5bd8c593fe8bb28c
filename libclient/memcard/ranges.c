// SPDX-License-Identifier: LGPL-2.1-or-later
/* Save memories: the requests for their layouts, and for ranges of their images. */
#include <stdio.h>
#include <stdlib.h>

#include "libclient/memcard/slot.h"

static int probe_locked(struct xplorer *xp, struct xplorer_card *card)
{
	struct message m = { MESSAGE_SLOT_PROBE,
			     .word = { [SLOT_NUMBER] = card->slot, [SLOT_METHOD] = xp->method } };
	const int err = xp_ask(xp, &m);

	if (err)
		return err;

	card->kind = m.word[SLOT_REPLY_KIND];
	card->size = m.word[SLOT_REPLY_SIZE];
	card->write_unit = m.word[SLOT_REPLY_WRITE_UNIT];
	snprintf(card->warning, sizeof(card->warning), "%s", message_take_text(&m));
	if (!card->size || card->size > SLOT_SIZE_MAX || !card->write_unit ||
	    card->size % card->write_unit)
		return xp_fail_plainly(xp, XPLORER_ERR_PROTOCOL);

	return 0;
}

int slot_probe(struct xplorer *xp, struct xplorer_card *card)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = probe_locked(xp, card);
	xp_unlock_quietly(xp);

	return err;
}

static int check_range(struct xplorer *xp, size_t offset, const void *buf, size_t len)
{
	if (!buf || !len)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the buffer is NULL or empty");
	if (offset > SLOT_SIZE_MAX || len > SLOT_SIZE_MAX - offset)
		return xp_fail(xp, XPLORER_ERR_RANGE, "", "no save memory has more than %d bytes",
			       SLOT_SIZE_MAX);

	return 0;
}

static int read_locked(struct xplorer *xp, unsigned int slot, size_t offset, uint8_t *buf,
		       size_t len)
{
	for (size_t done = 0; done < len; done += PIECE_SIZE) {
		const size_t piece = MIN(len - done, PIECE_SIZE);
		struct message m = { MESSAGE_SLOT_READ, .word = { [SLOT_NUMBER] = slot,
								  [SLOT_OFFSET] = offset + done,
								  [SLOT_READ_LENGTH] = piece,
								  [SLOT_METHOD] = xp->method } };
		int err;

		err = xp_advance(xp, done, len);
		if (err)
			return err;

		err = xp_ask_bytes(xp, &m, buf + done, piece);
		if (err)
			return err;
	}

	return xp_advance(xp, len, len);
}

int xplorer_slot_read(struct xplorer *xp, unsigned int slot, size_t offset, void *buf, size_t len)
{
	int err = check_range(xp, offset, buf, len);

	if (err)
		return err;

	err = xplorer_lock(xp);
	if (err)
		return err;

	err = read_locked(xp, slot, offset, buf, len);
	xp_unlock_quietly(xp);

	return err;
}

static int send_range(struct xplorer *xp, unsigned int slot, size_t offset, const uint8_t *buf,
		      size_t len, unsigned int flags)
{
	for (size_t done = 0; done < len; done += PIECE_SIZE) {
		const size_t piece = MIN(len - done, PIECE_SIZE);
		struct message m = {
			MESSAGE_SLOT_WRITE,
			.word = { [SLOT_NUMBER] = slot,
				  [SLOT_OFFSET] = offset + done,
				  [SLOT_WRITE_REMAINING] = len - done - piece,
				  [SLOT_WRITE_FLAGS] = flags,
				  [SLOT_METHOD] = xp->method },
			.bytes = buf + done,
			.len = piece,
		};
		const int err = xp_ask(xp, &m);

		if (err)
			return err;
	}

	return 0;
}

/* @seen has room for @len bytes. */
static int write_locked(struct xplorer *xp, unsigned int slot, size_t offset, const uint8_t *buf,
			size_t len, unsigned int flags, uint8_t *seen)
{
	int err;

	err = send_range(xp, slot, offset, buf, len, flags);
	if (err)
		return err;

	err = read_locked(xp, slot, offset, seen, len);
	if (err)
		return err;

	for (size_t i = 0; i < len; i++)
		if (seen[i] != buf[i])
			return xp_fail(
				xp, XPLORER_ERR_CARD_FAILED,
				"Clean its contacts, check its battery, and try again.",
				"the save memory did not keep what was written: byte %zXh reads %02Xh, not %02Xh",
				offset + i, seen[i], buf[i]);

	return 0;
}

int xplorer_slot_write(struct xplorer *xp, unsigned int slot, size_t offset, const void *buf,
		       size_t len, unsigned int flags)
{
	uint8_t *seen;
	int err = check_range(xp, offset, buf, len);

	if (err)
		return err;

	seen = calloc(1, len);
	if (!seen)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = xplorer_lock(xp);
	if (!err) {
		err = write_locked(xp, slot, offset, buf, len, flags, seen);
		xp_unlock_quietly(xp);
	}
	free(seen);

	return err;
}
