/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of struct xplorer_card, and the two ways to reach a card. */
#ifndef LIBCLIENT_MEMCARD_SLOT_H
#define LIBCLIENT_MEMCARD_SLOT_H

#include "formats/card/card.h"
#include "libclient/cleanup.h"

_Static_assert(CARD_SECTOR_SIZE == XPLORER_CARD_SECTOR_SIZE && CARD_SIZE == XPLORER_CARD_SIZE,
	       "the header has the sizes of formats/card/");

struct xplorer_card {
	const struct slot_ops *ops;
	unsigned int slot;
	bool is_fetched; /* @image has all of the card, and no write has failed since */
	struct card image;
	struct card_listing listing;
};

/* All but @open are called under the lock. */
struct slot_ops {
	/* Reads the directory into the image. */
	int (*open)(struct xplorer *xp, struct xplorer_card *card);
	/* Fetches at least the first @sectors of a save. */
	int (*fetch_save)(struct xplorer *xp, struct xplorer_card *card,
			  const struct card_entry *entry, unsigned int sectors);
	int (*fetch_all)(struct xplorer *xp, struct xplorer_card *card);
	/* Fails if the slot's directory is no longer the image's. */
	int (*check_same)(struct xplorer *xp, const struct xplorer_card *card);
	/* Makes the card equal to @target, and updates the image. */
	int (*write)(struct xplorer *xp, struct xplorer_card *card, const struct card *target,
		     size_t *sectors);
};

extern const struct slot_ops slot_by_sectors, slot_by_saves;

static inline int slot_fail_changed(struct xplorer *xp, const struct xplorer_card *card)
{
	return xp_fail(xp, XPLORER_ERR_CARD_CHANGED, "Leave the card in its slot, and try again.",
		       "the card in slot %u was swapped, or the console wrote to it meanwhile",
		       card->slot);
}

/* Returns a copy of the raw card @image, which the caller frees, or NULL. */
struct card *slot_copy_image(const void *image);

#endif
