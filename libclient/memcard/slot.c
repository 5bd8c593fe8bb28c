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

static int open_playstation_card(struct xplorer *xp, struct xplorer_card *card)
{
	int err;

	card->kind = XPLORER_CARD_PLAYSTATION;
	card->size = CARD_SIZE;
	card->ops = &slot_by_sectors;
	err = card->ops->open(xp, card);
	if (err == XPLORER_ERR_UNSUPPORTED && !(card->flags & XPLORER_CARD_EXACT))
		err = open_by_saves(xp, card);
	if (err)
		return err;

	card_list(&card->image, &card->listing);
	return 0;
}

/* A program that has not asked for any kind takes every image for one of XPLORER_CARD_SIZE. */
static int open_card(struct xplorer *xp, struct xplorer_card *card)
{
	if (xp->console == XPLORER_CONSOLE_PLAYSTATION || !(card->flags & XPLORER_CARD_ANY_KIND))
		return open_playstation_card(xp, card);

	card->ops = &slot_by_ranges;
	return card->ops->open(xp, card);
}

int xplorer_card_open(struct xplorer *xp, unsigned int slot, unsigned int flags,
		      struct xplorer_card **card)
{
	struct xplorer_card *made;
	int err;

	if (flags & ~(XPLORER_CARD_EXACT | XPLORER_CARD_ANY_KIND | XPLORER_CARD_FORCE))
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Update the library.",
			       "the flags %Xh are not known", flags);

	made = calloc(1, sizeof(*made));
	if (!made)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	made->slot = slot;
	made->flags = flags;
	err = open_card(xp, made);
	if (err) {
		xplorer_card_free(made);
		return err;
	}

	*card = made;
	return 0;
}

void xplorer_card_free(struct xplorer_card *card)
{
	if (card)
		free(card->memory);
	free(card);
}

enum xplorer_card_kind xplorer_card_get_kind(const struct xplorer_card *card)
{
	return card->kind;
}

size_t xplorer_card_get_size(const struct xplorer_card *card)
{
	return card->size;
}

const char *xplorer_card_get_warning(const struct xplorer_card *card)
{
	return card->warning;
}

bool xplorer_card_is_exact(const struct xplorer_card *card)
{
	return card->ops != &slot_by_saves;
}

const void *xplorer_card_get_image(const struct xplorer_card *card)
{
	if (card->memory)
		return card->memory;

	return card->image.sectors;
}

static int fetch_saves(struct xplorer *xp, struct xplorer_card *card, unsigned int blocks,
		       unsigned int sectors)
{
	if (!card->ops->fetch_save)
		return 0;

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

	if (err || !card->ops->fetch_all)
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

static int write_locked(struct xplorer *xp, struct xplorer_card *card, const void *target,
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
	void *target;
	size_t written = 0;
	int err;

	/* A sector that was not read would look equal to a sector of zeros, and not be written. */
	if (!card->is_fetched)
		return xp_fail(xp, XPLORER_ERR_INVALID, "Call xplorer_card_fetch_all() first.",
			       "the card in slot %u has not been read whole", card->slot);

	/* @image may be the card's own, which the write updates. A struct card has a tail. */
	target = calloc(1, MAX(card->size, sizeof(struct card)));
	if (!target)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	memcpy(target, image, card->size);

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
