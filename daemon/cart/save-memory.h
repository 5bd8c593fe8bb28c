/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A save memory holds saved games, and is read and written as an image: a Saturn's backup RAM, an
 * N64's controller pak or SRAM. A driver lists its own in cart_ops.save_memories. It knows nothing
 * of the saves in an image; the library orders the writes, and reads each one back.
 *
 * The client holds the lock during every operation, so nobody else's request comes between two of
 * its turns. It can be cancelled between them.
 */
#ifndef DAEMON_CART_SAVE_MEMORY_H
#define DAEMON_CART_SAVE_MEMORY_H

#include "daemon/cart/cart.h"

struct save_layout {
	enum xplorer_card_kind kind;
	uint32_t size;	     /* of the image, which lacks the bytes that the bus leaves unused */
	uint32_t write_unit; /* a write begins and ends at multiples of this */
	/* NULL, or why a write needs XPLORER_CARD_FORCE, as a clause in lower case. */
	const char *warning;
};

/* One operation. The daemon has checked that its range lies in the image. */
struct save_access {
	const struct save_memory *memory;
	struct save_layout layout;
	uint32_t offset, len;
	uint8_t *bytes; /* all @len of them; a write leaves them alone */

	/* Both begin at 0, and are the driver's to count with from turn to turn. */
	uint32_t phase, done;
};

/* Each operation returns 0, CART_AGAIN for another turn, or an error. */
struct save_memory {
	uint32_t slot;	   /* enum xplorer_slot */
	const char *title; /* for messages: "the cartridge's SRAM" */
	const void *data;  /* the driver's */

	/*
	 * Fills access->layout, and changes nothing. It comes before every read or write. A memory
	 * that is not there is XPLORER_ERR_NO_CARD.
	 */
	int (*probe)(struct cart *cart, struct save_access *access);
	/* What it returns is confirmed, by a CRC or by a second look. */
	int (*read)(struct cart *cart, struct save_access *access);
	/*
	 * Leaves all bytes outside the range as they are, wherever it is cut off. If the image is
	 * packed or is one save, a cut must also leave the range all old or all new.
	 */
	int (*write)(struct cart *cart, struct save_access *access);
};

#endif
