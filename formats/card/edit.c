// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/frame.h"

static bool has_worn_sectors(const struct card *card)
{
	if (!card_is_formatted(card))
		return false;
	for (unsigned int sector = CARD_BLOCK_SECTORS; sector < CARD_SECTORS; sector++)
		if (card_locate(card, sector) != sector)
			return true;

	return false;
}

void card_format(struct card *card)
{
	if (!has_worn_sectors(card))
		for (int i = 0; i < FRAME_SPARES; i++)
			frame_init(card->sectors[FRAME_FIRST_WORN + i], FRAME_NO_SECTOR, 0);
	for (int block = 1; block < CARD_BLOCKS; block++)
		frame_init(card->sectors[block], FRAME_FREE, 0);

	memset(card->sectors[0], 0, CARD_SECTOR_SIZE);
	memcpy(card->sectors[0], "MC", 2);
	frame_set_checksum(card->sectors[0]);
	memcpy(card->sectors[FRAME_WRITE_TEST], card->sectors[0], CARD_SECTOR_SIZE);
	card->missing = 0;
}

void card_init(struct card *card)
{
	memset(card, 0, sizeof(*card));
	card_format(card);
}

void card_restore(struct card *card, const struct card *from)
{
	if (!has_worn_sectors(card)) {
		*card = *from;
		return;
	}

	memcpy(card->sectors, from->sectors, CARD_BLOCKS * sizeof(card->sectors[0]));
	for (unsigned int sector = CARD_BLOCK_SECTORS; sector < CARD_SECTORS; sector++)
		memcpy(card->sectors[card_locate(card, sector)],
		       from->sectors[card_locate(from, sector)], CARD_SECTOR_SIZE);
	card->missing = from->missing;
}

/* Adds blocks of @set to @taken until that has @wanted. */
static unsigned int take_from(unsigned int taken, unsigned int set, unsigned int wanted)
{
	for (int block = 1; block < CARD_BLOCKS; block++)
		if ((unsigned int)__builtin_popcount(taken) < wanted)
			taken |= set & CARD_BLOCK_BIT(block);

	return taken;
}

static unsigned int choose_blocks(const struct card_listing *listing, unsigned int wanted,
				  unsigned int last)
{
	unsigned int listed = 0, taken;

	for (unsigned int i = 0; i < listing->count; i++)
		listed |= listing->entries[i].block_set;

	taken = take_from(0, ~listed & ~last, wanted);
	taken = take_from(taken, ~listing->used & ~last, wanted);

	return take_from(taken, ~listing->used, wanted);
}

/* Frees deleted frames that link into @taken. They could later revive with another save's data. */
static void forget_chains_into(struct card *card, const struct card_listing *listing,
			       unsigned int taken)
{
	for (int block = 1; block < CARD_BLOCKS; block++) {
		unsigned int link = bytes_le(card->sectors[block] + FRAME_AT_NEXT, 2);

		if (!(listing->used & CARD_BLOCK_BIT(block)) && link < SAVE_BLOCKS_MAX &&
		    frame_state(card->sectors[block]) != FRAME_FREE &&
		    taken & CARD_BLOCK_BIT(link + 1))
			frame_init(card->sectors[block], FRAME_FREE, 0);
	}
}

int card_put(struct card *card, const struct save *save, unsigned int last)
{
	struct card_listing listing;
	const uint8_t *data = save->data;
	unsigned int left;

	card_list(card, &listing);
	if (card_find(&listing, save->name))
		return -EEXIST;
	if (save->blocks > listing.free_blocks)
		return -ENOSPC;

	left = choose_blocks(&listing, save->blocks, last);
	forget_chains_into(card, &listing, left);
	while (left) {
		unsigned int block = __builtin_ctz(left), next = 0;

		left &= ~CARD_BLOCK_BIT(block);
		if (left)
			next = __builtin_ctz(left);
		if (data == save->data)
			frame_init_first(card->sectors[block], save, next);
		else if (next)
			frame_init(card->sectors[block], FRAME_MIDDLE, next);
		else
			frame_init(card->sectors[block], FRAME_LAST, 0);

		for (int i = 0; i < CARD_BLOCK_SECTORS; i++, data += CARD_SECTOR_SIZE)
			memcpy(card->sectors[card_locate(card, block * CARD_BLOCK_SECTORS + i)],
			       data, CARD_SECTOR_SIZE);
		if (card->missing > CARD_BLOCKS - 1 - block)
			card->missing = CARD_BLOCKS - 1 - block;
	}

	return 0;
}

void card_set_data(struct card *card, const struct card_entry *entry, const uint8_t *data)
{
	for (unsigned int i = 0; i < entry->blocks * CARD_BLOCK_SECTORS; i++)
		memcpy(card->sectors[card_locate_in(card, entry, i)], data + i * CARD_SECTOR_SIZE,
		       CARD_SECTOR_SIZE);
}

void card_delete(struct card *card, const struct card_entry *entry)
{
	for (unsigned int i = 0; i < entry->blocks; i++) {
		uint8_t *frame = card->sectors[entry->chain[i]];

		frame[0] += FRAME_DELETED_FIRST - FRAME_FIRST;
		frame_set_checksum(frame);
	}
}
