/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of struct xplorer_card, and the ways to reach a card. */
#ifndef LIBCLIENT_MEMCARD_SLOT_H
#define LIBCLIENT_MEMCARD_SLOT_H

#include "formats/card/card.h"
#include "libclient/cleanup.h"

_Static_assert(CARD_SECTOR_SIZE == XPLORER_CARD_SECTOR_SIZE && CARD_SIZE == XPLORER_CARD_SIZE,
	       "the header has the sizes of formats/card/");

/* More than any save memory has. */
#define SLOT_SIZE_MAX (4 << 20)

struct xplorer_card {
	const struct slot_ops *ops;
	unsigned int slot;
	unsigned int flags; /* enum xplorer_card_flag */
	enum xplorer_card_kind kind;
	size_t size;
	bool is_fetched; /* the image has all of the card, and no write has failed since */

	/* A PlayStation's card. */
	struct card image;
	struct card_listing listing;

	/* A save memory. */
	uint8_t *memory;
	size_t write_unit;
	char warning[256];
};

/* All but @open are called under the lock. The fetches are NULL if @open reads everything. */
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
	int (*write)(struct xplorer *xp, struct xplorer_card *card, const void *target,
		     size_t *sectors);
};

extern const struct slot_ops slot_by_sectors, slot_by_saves, slot_by_ranges;

/* Asks for the kind, the size, the unit and the warning of a save memory. */
int slot_probe(struct xplorer *xp, struct xplorer_card *card);

static inline int slot_fail_changed(struct xplorer *xp, const struct xplorer_card *card)
{
	return xp_fail(xp, XPLORER_ERR_CARD_CHANGED, "Leave the card in its slot, and try again.",
		       "the card in slot %u was swapped, or the console wrote to it meanwhile",
		       card->slot);
}

/* Returns a copy of the raw card @image, which the caller frees, or NULL. */
struct card *slot_copy_image(const void *image);

#endif
