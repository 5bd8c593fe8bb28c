// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * A card in a slot, by the whole saves that firmware 1.x moves. The image is built from the list of
 * saves: it has the same saves as the card, but in other blocks, and no deleted ones.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libclient/memcard/slot.h"

/* The slot's saves, without their data. */
struct directory {
	struct card card;
	struct card_listing listing;
	bool is_invalid; /* no card can hold these saves */
	struct save blank;
};

static void add_save(void *data, const struct xplorer_save *entry)
{
	struct directory *directory = data;
	struct save *save = &directory->blank;

	snprintf(save->name, sizeof(save->name), "%s", entry->name);
	save->blocks = entry->len / CARD_BLOCK_SIZE;
	if (!*entry->name || !save_size_is_valid(entry->len) || card_put(&directory->card, save, 0))
		directory->is_invalid = true;
}

/* The caller frees *@out in any case. */
static int read_directory(struct xplorer *xp, unsigned int slot, struct directory **out)
{
	struct directory *directory = calloc(1, sizeof(*directory));
	int err;

	*out = directory;
	if (!directory) {
		xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
		return XPLORER_ERR_NO_MEMORY;
	}

	card_init(&directory->card);
	err = xplorer_save_list(xp, slot, add_save, directory);
	card_list(&directory->card, &directory->listing);

	return err;
}

static int open_card(struct xplorer *xp, struct xplorer_card *card)
{
	struct directory *directory;
	int err = read_directory(xp, card->slot, &directory);

	if (!err && directory->is_invalid)
		err = xp_fail(
			xp, XPLORER_ERR_CARD_FAILED,
			"Without --method stock, `xplorer memcard check` names the fault.",
			"the card in slot %u is damaged: it lists saves that no card can hold",
			card->slot);
	if (!err)
		card->image = directory->card;
	free(directory);

	return err;
}

static bool has_saves(const struct directory *directory, const struct card_listing *expected)
{
	if (directory->is_invalid || directory->listing.free_blocks != expected->free_blocks)
		return false;

	for (unsigned int i = 0; i < directory->listing.count; i++) {
		const struct card_entry *found = &directory->listing.entries[i];
		const struct card_entry *entry = card_find(expected, found->name);

		if (!entry || entry->blocks != found->blocks)
			return false;
	}

	return true;
}

static int check_saves(struct xplorer *xp, const struct xplorer_card *card,
		       const struct card_listing *expected)
{
	struct directory *directory;
	int err = read_directory(xp, card->slot, &directory);

	if (!err && !has_saves(directory, expected))
		err = slot_fail_changed(xp, card);
	free(directory);

	return err;
}

static int check_same(struct xplorer *xp, const struct xplorer_card *card)
{
	return check_saves(xp, card, &card->listing);
}

/* The firmware sends all of a save or nothing. */
static int fetch_save(struct xplorer *xp, struct xplorer_card *card, const struct card_entry *entry,
		      unsigned int sectors)
{
	const int size = entry->blocks * CARD_BLOCK_SIZE;
	uint8_t *data;
	int len;

	(void)sectors;
	if (entry->is_deleted)
		return 0;

	data = malloc(size);
	if (!data)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	len = xplorer_save_read(xp, card->slot, entry->name, data, size);
	if (len == size)
		card_set_data(&card->image, entry, data);
	free(data);
	if (len < 0)
		return len;
	if (len != size)
		return slot_fail_changed(xp, card);

	return 0;
}

static int fetch_all(struct xplorer *xp, struct xplorer_card *card)
{
	int err = 0;

	for (unsigned int i = 0; !err && i < card->listing.count; i++)
		err = fetch_save(xp, card, &card->listing.entries[i], CARD_SECTORS);

	return err;
}

static int delete_old_saves(struct xplorer *xp, const struct xplorer_card *card,
			    const struct card *target)
{
	int err = 0;

	for (unsigned int i = 0; !err && i < card->listing.count; i++) {
		const struct card_entry *entry = &card->listing.entries[i];

		if (!entry->is_deleted && !card_has_same_save(target, &card->image, entry))
			err = xplorer_save_delete(xp, card->slot, entry->name);
	}

	return err;
}

static int write_new_saves(struct xplorer *xp, const struct xplorer_card *card,
			   const struct card *target, const struct card_listing *listing)
{
	struct save *save = malloc(sizeof(*save));
	int err = 0;

	if (!save)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	for (unsigned int i = 0; !err && i < listing->count; i++) {
		const struct card_entry *entry = &listing->entries[i];

		if (entry->is_deleted || card_has_same_save(&card->image, target, entry))
			continue;
		card_get(target, entry, save);
		err = xplorer_save_write(xp, card->slot, save->name, save->data, save_size(save));
	}
	free(save);

	return err;
}

static int write_card(struct xplorer *xp, struct xplorer_card *card, const void *image,
		      size_t *sectors)
{
	const struct card *target = image;
	const struct card_fault *damage;
	struct card_listing listing;
	int err;

	(void)sectors;
	card_list(target, &listing);
	damage = card_damage(&listing);
	if (damage)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Use a method that writes sectors.",
			       "whole saves cannot reproduce a damaged card: %s", damage->text);

	err = delete_old_saves(xp, card, target);
	if (err)
		return err;

	err = write_new_saves(xp, card, target, &listing);
	if (err)
		return err;

	card->image = *target;

	return check_saves(xp, card, &listing);
}

const struct slot_ops slot_by_saves = {
	.open = open_card,
	.fetch_save = fetch_save,
	.fetch_all = fetch_all,
	.check_same = check_same,
	.write = write_card,
};
