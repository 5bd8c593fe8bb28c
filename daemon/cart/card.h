/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Memory cards: what a cart driver offers, and the part that is the same for every way to them. */
#ifndef DAEMON_CART_CARD_H
#define DAEMON_CART_CARD_H

#include "daemon/cart/cart.h"

#define SECTOR_SIZE XPLORER_CARD_SECTOR_SIZE

#define SAVE_MAX_NAME 20
#define SAVE_MAX_SIZE (15 * XPLORER_CARD_BLOCK_SIZE)

struct card;

/* One way to a card's sectors, on a frozen console. */
struct sector_ops {
	/* CART_AGAIN until the others can be called, in the same turn. May be NULL. */
	int (*prepare)(struct card *card);
	/* What it returns is confirmed, and comes from a card that is there. */
	int (*get)(struct card *card, uint32_t sector, uint8_t *data);
	/* Nothing confirms this one. */
	int (*put)(struct card *card, uint32_t sector, const uint8_t *data);
	bool put_may_stray; /* it can land in another sector */
};

/* One client's visit to a slot. It begins as zeros, but for the first two. */
struct card {
	struct cart *cart;
	uint32_t slot;
	const struct sector_ops *sectors;
	bool helper_failed; /* the helper does not start */
	bool seen;	    /* a card has answered */
	bool written;	    /* the card has shown that it was written since it was plugged in */
	bool differs_from_slot_1; /* checked, before a write to slot 2 */
	bool has_last;
	uint8_t last[SECTOR_SIZE]; /* what the firmware sent last */
};

/* One operation on a whole save. The driver calls @alive every few seconds. */
struct save {
	uint32_t slot;
	const char *name;
	uint8_t *bytes; /* room for SAVE_MAX_SIZE, for a read */
	uint32_t len;
	void (*alive)(void *data);
	void *data;
};

struct card_ops {
	/* Chooses the card's sector_ops, by firmware, state and method. */
	int (*open)(struct card *card);

	/* Each is one turn, however long. All four may be NULL. */
	int (*list_saves)(struct cart *cart, const struct save *save, xplorer_save_fn fn);
	int (*read_save)(struct cart *cart, struct save *save);
	int (*write_save)(struct cart *cart, const struct save *save);
	int (*delete_save)(struct cart *cart, const struct save *save);
};

/* Both return 0, CART_AGAIN or an error. */
int card_read(struct card *card, uint32_t sector, uint8_t *data);
int card_write(struct card *card, uint32_t sector, const uint8_t *data);

/* For sector_ops: the errors of a slot that is empty, and of a card that is not the same. */
int card_missing(struct card *card);
int card_swapped(struct card *card);

#endif
