// SPDX-License-Identifier: LGPL-2.1-or-later
/* The card in a slot: opening it, fetching its data, and changing it safely. */
#include "libclient/memcard/slot.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* If the firmware has no whole saves either, its refusal of the sectors is the better message. */
static int open_by_saves(struct xplorer *xp, struct xplorer_card *card)
{
	struct saved_error refusal;
	int err;

	xp_save_error(xp, &refusal);
	card->ops = &slot_by_saves;
	err = card->ops->open(xp, card);
	if (err == XPLORER_ERR_UNSUPPORTED)
		xp_restore_error(xp, &refusal);

	return err;
}

int xplorer_card_open(struct xplorer *xp, unsigned int slot, unsigned int flags,
		      struct xplorer_card **card)
{
	struct xplorer_card *made;
	int err;

	if (flags & ~XPLORER_CARD_EXACT)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update the library.",
			       "the flags %Xh are not known", flags);

	made = calloc(1, sizeof(*made));
	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	made->slot = slot;
	made->ops = &slot_by_sectors;
	err = made->ops->open(xp, made);
	if (err == XPLORER_ERR_UNSUPPORTED && !(flags & XPLORER_CARD_EXACT))
		err = open_by_saves(xp, made);
	if (err) {
		free(made);
		return err;
	}

	card_list(&made->image, &made->listing);
	*card = made;
	return 0;
}

void xplorer_card_free(struct xplorer_card *card)
{
	free(card);
}

bool xplorer_card_is_exact(const struct xplorer_card *card)
{
	return card->ops == &slot_by_sectors;
}

const void *xplorer_card_get_image(const struct xplorer_card *card)
{
	return card->image.sectors;
}

static int fetch_saves(struct xplorer *xp, struct xplorer_card *card, unsigned int blocks,
		       unsigned int sectors)
{
	for (unsigned int i = 0; i < card->listing.count; i++) {
		const struct card_entry *entry = &card->listing.entries[i];
		const unsigned int count = MIN(sectors, entry->blocks * CARD_BLOCK_SECTORS);
		int err;

		if (!(blocks & CARD_BLOCK_BIT(entry->chain[0])))
			continue;
		err = card->ops->fetch_save(xp, card, entry, count);
		if (err)
			return err;
	}

	return card->ops->check_same(xp, card);
}

int xplorer_card_fetch_saves(struct xplorer *xp, struct xplorer_card *card, unsigned int blocks,
			     unsigned int sectors)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = fetch_saves(xp, card, blocks, sectors);
	if (err)
		card->is_fetched = false;
	xp_unlock_quietly(xp);

	return err;
}

/* The second check notices a card that was swapped while the first was being read. */
static int fetch_all(struct xplorer *xp, struct xplorer_card *card)
{
	int err = card->ops->check_same(xp, card);

	if (err)
		return err;

	err = card->ops->fetch_all(xp, card);
	if (err)
		return err;

	return card->ops->check_same(xp, card);
}

int xplorer_card_fetch_all(struct xplorer *xp, struct xplorer_card *card)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = fetch_all(xp, card);
	card->is_fetched = !err;
	xp_unlock_quietly(xp);

	return err;
}

static int write_locked(struct xplorer *xp, struct xplorer_card *card, const struct card *target,
			size_t *sectors)
{
	int err = xplorer_lock(xp);

	if (err)
		return err;

	err = card->ops->check_same(xp, card);
	if (!err)
		err = card->ops->write(xp, card, target, sectors);
	card->is_fetched = !err;
	xp_unlock_quietly(xp);

	return err;
}

int xplorer_card_commit(struct xplorer *xp, struct xplorer_card *card, const void *image,
			size_t *sectors)
{
	struct card *target;
	size_t written = 0;
	int err;

	/* A sector that was not read would look equal to a sector of zeros, and not be written. */
	if (!card->is_fetched)
		return xp_fail(xp, XPLORER_ERR_INVALID, "Call xplorer_card_fetch_all() first.",
			       "the card in slot %u has not been read whole", card->slot);

	target = slot_copy_image(image);
	if (!target)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = write_locked(xp, card, target, &written);
	card_list(&card->image, &card->listing);
	free(target);
	if (sectors)
		*sectors = written;

	return err;
}

struct card *slot_copy_image(const void *image)
{
	struct card *copy = calloc(1, sizeof(*copy));

	if (copy)
		memcpy(copy->sectors, image, CARD_SIZE);

	return copy;
}
