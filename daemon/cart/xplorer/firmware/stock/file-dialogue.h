/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The steps of firmware 1.x's file commands. Each command is a dialogue, in which the cart names
 * addresses and the PC sends them back. Nothing can pick one up halfway: a cut means a reset.
 */
#ifndef DAEMON_CART_XPLORER_FIRMWARE_STOCK_FILE_DIALOGUE_H
#define DAEMON_CART_XPLORER_FIRMWARE_STOCK_FILE_DIALOGUE_H

#include "daemon/cart/xplorer/firmware/stock/stock.h"

/* After a failure of the link, its other steps do nothing. */
struct dialogue {
	struct link *link;
	const struct save *save;
	int err;
	bool damaged; /* a checksum was wrong, and the cart went on */
};

/* One that has begun must be ended, which returns the first error of its steps. */
int dialogue_begin(struct dialogue *d, struct link *link, const struct save *save,
		   enum opcode opcode);
int dialogue_end(struct dialogue *d);

/* An address stays in the cable's byte order. */
uint32_t dialogue_take_address(struct dialogue *d);
void dialogue_move(struct dialogue *d, enum xplorer_cycle_type type, const void *bytes,
		   uint32_t len);
void dialogue_move_summed(struct dialogue *d, enum xplorer_cycle_type type, uint32_t address,
			  const void *bytes, uint32_t len);
void dialogue_send_name(struct dialogue *d);

/* Returns how many bytes came. @bytes has room for SAVE_MAX_SIZE. */
uint32_t dialogue_take_fragments(struct dialogue *d, uint8_t *bytes);

#endif
