/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A chunk whose address is damaged can land on an earlier one, which has been read back already.
 * So a write that needed a second try is read back once more, as a whole, at its end.
 */
#ifndef DAEMON_REQUEST_RECHECK_H
#define DAEMON_REQUEST_RECHECK_H

#include "daemon/cart/common/checked.h"

/* All zero before the first chunk. */
struct recheck {
	uint32_t address, len, crc; /* of what has been written */
	uint32_t damaged_writes;    /* the cart's count after that */
	bool needed;
	uint32_t seen_len, seen_crc;
};

void recheck_note_chunk(struct recheck *recheck, const struct cart *cart, uint32_t address,
			const uint8_t *bytes, uint32_t len);

/* Reads the next chunk. Returns CART_AGAIN, an error, or 0 if all is as it was written. */
int recheck_step(struct recheck *recheck, struct cart *cart);

#endif
