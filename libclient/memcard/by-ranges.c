// SPDX-License-Identifier: LGPL-2.1-or-later
/* A save memory in a slot. It is read whole when it is opened. */
#include <stdlib.h>
#include <string.h>

#include "formats/volume/n64/pak.h"
#include "formats/volume/saturn/backup-ram.h"
#include "libclient/memcard/slot.h"

/* Less than any block, so that no write covers a block of a save that stays. */
#define STAGE_GAP 31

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

/* Writes the bytes @first to @end of @image, in the memory's units. */
static int write_range(struct xplorer *xp, struct xplorer_card *card, const uint8_t *image,
		       size_t first, size_t end, size_t *units)
{
	const size_t offset = first - first % card->write_unit;
	const size_t len = roundup(end, card->write_unit) - offset;
	const int err = xplorer_slot_write(xp, card->slot, offset, image + offset, len,
					   card->flags & XPLORER_CARD_FORCE);

	if (err)
		return err;

	memcpy(card->memory + offset, image + offset, len);
	*units += len / card->write_unit;

	return 0;
}

/* Writes what differs. Differences with more than @gap equal bytes between get a write each. */
static int write_changes(struct xplorer *xp, struct xplorer_card *card, const uint8_t *image,
			 size_t gap, size_t *units)
{
	for (size_t first = 0; first < card->size; first++) {
		size_t end = first + 1;
		int err;

		if (image[first] == card->memory[first])
			continue;
		for (size_t at = end; at < card->size && at - end <= gap; at++)
			if (image[at] != card->memory[at])
				end = at + 1;

		err = write_range(xp, card, image, first, end, units);
		if (err)
			return err;
	}

	return 0;
}

/* @from and @to are the old image and the new. */
static int write_stages(struct xplorer *xp, struct xplorer_card *card, const struct volume *from,
			const struct volume *to, size_t *units)
{
	uint8_t *image = malloc(card->size);
	int err = 0;

	if (!image)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	for (unsigned int stage = 0; !err && stage < from->kind->stages; stage++) {
		if (from->kind->make_stage(from, to, stage, image))
			err = xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
		else
			err = write_changes(xp, card, image, STAGE_GAP, units);
	}
	free(image);
	if (err)
		return err;

	return write_changes(xp, card, to->bytes, STAGE_GAP, units);
}

/* The layout of the memory as a volume. Its kind is NULL if it has no saves to keep apart. */
static struct volume shape_of(const struct xplorer_card *card)
{
	struct volume shape = { .bytes = card->memory, .size = card->size };

	if (card->kind == XPLORER_CARD_N64_PAK && card->size == PAK_SIZE)
		shape.kind = &volume_n64_pak;
	if (card->kind == XPLORER_CARD_SATURN) {
		shape.kind = &volume_saturn;
		shape.block_size = saturn_usual_block_size(&shape);
	}

	return shape;
}

/* Without stages it is one write, which the driver makes all old or all new. */
static int write_memory(struct xplorer *xp, struct xplorer_card *card, const void *image,
			size_t *units)
{
	const struct volume shape = shape_of(card);
	struct volume from, to = shape;
	int err;

	if (!shape.kind || card->write_unit == card->size)
		return write_changes(xp, card, image, card->size, units);

	to.bytes = (uint8_t *)image;
	if (volume_copy(&from, &shape))
		err = xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	else
		err = write_stages(xp, card, &from, &to, units);
	volume_free(&from);

	return err;
}

const struct slot_ops slot_by_ranges = {
	.open = open_memory,
	.check_same = check_same,
	.write = write_memory,
};
