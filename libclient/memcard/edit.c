// SPDX-License-Identifier: LGPL-2.1-or-later
/* Editing the image of a card. */
#include <stdlib.h>
#include <string.h>

#include "libclient/memcard/slot.h"

typedef int edit_fn(struct xplorer *xp, struct card *card, const void *data);

/* Works on a copy, so that a failure leaves @image alone. */
static int edit_image(struct xplorer *xp, void *image, edit_fn *edit, const void *data)
{
	struct card *card = slot_copy_image(image);
	int err;

	if (!card)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = edit(xp, card, data);
	if (!err)
		memcpy(image, card->sectors, CARD_SIZE);
	free(card);

	return err;
}

/* On a damaged card, a block that looks free may belong to a save. */
static int list_undamaged(struct xplorer *xp, const struct card *card, struct card_listing *listing)
{
	const struct card_fault *damage;

	card_list(card, listing);
	damage = card_damage(listing);
	if (damage)
		return xp_fail(xp, XPLORER_ERR_CARD_FAILED,
			       "Copy its intact saves to another card.", "the card is damaged: %s",
			       damage->text);

	return 0;
}

static int add_save(struct xplorer *xp, struct card *card, const void *data)
{
	const struct save *save = data;
	struct card_listing listing;
	int err = list_undamaged(xp, card, &listing);

	if (err)
		return err;

	err = card_put(card, save, 0);
	if (err == -EEXIST)
		return xp_fail(xp, XPLORER_ERR_CARD_FAILED, "Delete that one first.",
			       "a save named '%s' already exists", save->name);
	if (err)
		return xp_fail(xp, XPLORER_ERR_CARD_FAILED, "Delete a save, or use another card.",
			       "the card has %u blocks free, and the save needs %u",
			       listing.free_blocks, save->blocks);

	return 0;
}

int xplorer_card_image_add(struct xplorer *xp, void *image, const char *name, const void *buf,
			   size_t len)
{
	struct save *save;
	int err;

	if (!*name || strlen(name) > SAVE_NAME_MAX)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "a save's name has 1 to %d bytes",
			       SAVE_NAME_MAX);
	if (!save_size_is_valid(len))
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "a save is 1 to %d whole blocks",
			       SAVE_BLOCKS_MAX);

	save = calloc(1, sizeof(*save));
	if (!save)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	memcpy(save->name, name, strlen(name) + 1);
	memcpy(save->data, buf, len);
	save->blocks = len / CARD_BLOCK_SIZE;
	err = edit_image(xp, image, add_save, save);
	free(save);

	return err;
}

static int delete_save(struct xplorer *xp, struct card *card, const void *data)
{
	const char *name = data;
	const struct card_entry *entry;
	struct card_listing listing;
	const int err = list_undamaged(xp, card, &listing);

	if (err)
		return err;

	entry = card_find(&listing, name);
	if (!entry)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the card has no save '%s'", name);
	card_delete(card, entry);

	return 0;
}

int xplorer_card_image_delete(struct xplorer *xp, void *image, const char *name)
{
	return edit_image(xp, image, delete_save, name);
}

static int format_card(struct xplorer *xp, struct card *card, const void *data)
{
	(void)xp;
	(void)data;
	card_format(card);

	return 0;
}

int xplorer_card_image_format(struct xplorer *xp, void *image)
{
	return edit_image(xp, image, format_card, NULL);
}

static int restore_card(struct xplorer *xp, struct card *card, const void *data)
{
	struct card *from = slot_copy_image(data);

	if (!from)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	card_restore(card, from);
	free(from);

	return 0;
}

int xplorer_card_image_restore(struct xplorer *xp, void *image, const void *from)
{
	return edit_image(xp, image, restore_card, from);
}
