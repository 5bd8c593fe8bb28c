// SPDX-License-Identifier: LGPL-2.1-or-later
/* A card in a slot, by its sectors. */
#include <stdlib.h>
#include <string.h>

#include "formats/card/write-plan.h"
#include "libclient/memcard/slot.h"

/* The header, and a sector for each block of a save. */
#define DIRECTORY_SECTORS CARD_BLOCKS

static int read_run(struct xplorer *xp, struct xplorer_card *card, unsigned int first,
		    unsigned int count)
{
	return xplorer_card_read(xp, card->slot, first, card->image.sectors[first], count);
}

static int open_card(struct xplorer *xp, struct xplorer_card *card)
{
	return read_run(xp, card, 0, CARD_INDEX_SECTORS);
}

static int fetch_save(struct xplorer *xp, struct xplorer_card *card, const struct card_entry *entry,
		      unsigned int sectors)
{
	int err = 0;

	for (unsigned int i = 0, count; !err && i < sectors; i += count) {
		const unsigned int first = card_locate_in(&card->image, entry, i);

		count = 1;
		while (i + count < sectors &&
		       card_locate_in(&card->image, entry, i + count) == first + count)
			count++;
		err = read_run(xp, card, first, count);
	}

	return err;
}

static bool is_worn(const struct card *card, unsigned int sector)
{
	return card_locate(card, sector) != sector;
}

/* Its data is in a spare, so it may be unreadable without harm. */
static int read_worn(struct xplorer *xp, struct xplorer_card *card, unsigned int sector)
{
	const int err = read_run(xp, card, sector, 1);

	if (err != XPLORER_ERR_DAMAGED && err != XPLORER_ERR_CARD_FAILED)
		return err;
	memset(card->image.sectors[sector], 0xff, CARD_SECTOR_SIZE);

	return 0;
}

/* The list of worn sectors is read again: another card may have come with the same directory. */
static int fetch_all(struct xplorer *xp, struct xplorer_card *card)
{
	int err = read_run(xp, card, DIRECTORY_SECTORS, CARD_INDEX_SECTORS - DIRECTORY_SECTORS);

	for (unsigned int first = CARD_INDEX_SECTORS, end; !err && first < CARD_SECTORS;
	     first = end + 1) {
		end = first;
		while (end < CARD_SECTORS && !is_worn(&card->image, end))
			end++;
		if (end > first)
			err = read_run(xp, card, first, end - first);
		if (!err && end < CARD_SECTORS)
			err = read_worn(xp, card, end);
	}

	return err;
}

static int check_same(struct xplorer *xp, const struct xplorer_card *card)
{
	uint8_t found[DIRECTORY_SECTORS][CARD_SECTOR_SIZE];
	const int err = xplorer_card_read(xp, card->slot, 0, found, DIRECTORY_SECTORS);

	if (err)
		return err;
	if (memcmp(found, card->image.sectors, sizeof(found)) != 0)
		return slot_fail_changed(xp, card);

	return 0;
}

/* A sector that reads back wrong may be on a card that was swapped in. The directory tells. */
static int explain_failed_write(struct xplorer *xp, const struct xplorer_card *card)
{
	struct saved_error failure;

	xp_save_error(xp, &failure);
	if (check_same(xp, card) == XPLORER_ERR_CARD_CHANGED)
		return XPLORER_ERR_CARD_CHANGED;
	xp_restore_error(xp, &failure);

	return XPLORER_ERR_CARD_FAILED;
}

/* Writes @count sectors of the plan from number @at on, which follow each other on the card. */
static int write_run(struct xplorer *xp, struct xplorer_card *card, const struct card_plan *plan,
		     unsigned int at, unsigned int count)
{
	const unsigned int first = plan->sectors[at];
	const bool is_directory = first < DIRECTORY_SECTORS;
	const bool follows_data = at && plan->sectors[at - 1] >= DIRECTORY_SECTORS;
	int err;

	/* The data took long to write. A card that was swapped in meanwhile must keep its saves. */
	if (is_directory && follows_data) {
		err = check_same(xp, card);
		if (err)
			return err;
	}

	err = xplorer_card_write(xp, card->slot, first, plan->data[at], count);
	if (err == XPLORER_ERR_CARD_FAILED && !is_directory)
		return explain_failed_write(xp, card);
	if (err)
		return err;

	memcpy(card->image.sectors[first], plan->data[at], count * CARD_SECTOR_SIZE);

	return 0;
}

static int write_card(struct xplorer *xp, struct xplorer_card *card, const void *target,
		      size_t *sectors)
{
	struct card_plan *plan = malloc(sizeof(*plan));
	int err = 0;

	if (!plan)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);

	card_plan(&card->image, target, plan);
	for (unsigned int at = 0, count; !err && at < plan->count; at += count) {
		count = card_plan_run_length(plan, at);
		err = write_run(xp, card, plan, at, count);
		if (!err)
			*sectors += count;
	}
	free(plan);
	if (err)
		return err;

	return check_same(xp, card);
}

const struct slot_ops slot_by_sectors = {
	.open = open_card,
	.fetch_save = fetch_save,
	.fetch_all = fetch_all,
	.check_same = check_same,
	.write = write_card,
};
