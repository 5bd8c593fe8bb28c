// SPDX-License-Identifier: LGPL-2.1-or-later
/* A save memory in a slot. It is read whole when it is opened. */
#include <stdlib.h>
#include <string.h>

#include "libclient/memcard/slot.h"

static int open_memory(struct xplorer *xp, struct xplorer_card *card)
{
	const int err = slot_probe(xp, card);

	if (err)
		return err;

	card->memory = malloc(card->size);
	if (!card->memory)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	return xplorer_slot_read(xp, card->slot, 0, card->memory, card->size);
}

static int check_same(struct xplorer *xp, const struct xplorer_card *card)
{
	uint8_t *found = malloc(card->size);
	int err;

	if (!found)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	err = xplorer_slot_read(xp, card->slot, 0, found, card->size);
	if (!err && memcmp(found, card->memory, card->size) != 0)
		err = slot_fail_changed(xp, card);
	free(found);

	return err;
}

static int write_memory(struct xplorer *xp, struct xplorer_card *card, const void *image,
			size_t *sectors)
{
	const int err = xplorer_slot_write(xp, card->slot, 0, image, card->size,
					   card->flags & XPLORER_CARD_FORCE);

	if (err)
		return err;

	memcpy(card->memory, image, card->size);
	*sectors = card->size / card->write_unit;

	return 0;
}

const struct slot_ops slot_by_ranges = {
	.open = open_memory,
	.check_same = check_same,
	.write = write_memory,
};
