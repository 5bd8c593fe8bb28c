// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/formats/cards.h"

const struct save *made_up_save(const char *name, unsigned int blocks, uint32_t seed)
{
	static struct save save;

	snprintf(save.name, sizeof(save.name), "%s", name);
	save.blocks = blocks;
	fill_random(save.data, save_size(&save), seed);
	/* Not every save begins with a title. */
	if (seed % 8)
		memcpy(save.data, "SC\x11\x01", 4);

	return &save;
}

void made_up_card(struct card *card, uint32_t seed)
{
	card_init(card);
	for (int i = 0; i < 14; i++) {
		const struct card_listing *listing = listing_of(card);
		unsigned int pick = next_random(&seed) % 24;
		unsigned int blocks = 1 + next_random(&seed) % (pick % 8 ? 3 : SAVE_BLOCKS_MAX);
		char name[SAVE_NAME_MAX + 1] = "";

		fill_random(name, 1 + next_random(&seed) % SAVE_NAME_MAX, seed);
		name[0] |= 1;
		if (pick < listing->count && !listing->entries[pick].is_deleted)
			card_delete(card, &listing->entries[pick]);
		else
			card_put(card, made_up_save(name, blocks, next_random(&seed)),
				 next_random(&seed));
	}
}

void edit_frame(struct card *card, unsigned int frame, size_t at, size_t size, uint32_t value)
{
	uint8_t *bytes = card->sectors[frame];

	for (; size--; at++, value >>= 8) {
		bytes[127] ^= bytes[at] ^ value;
		bytes[at] = value;
	}
}

const struct card_listing *listing_of(const struct card *card)
{
	static struct card_listing listing;

	card_list(card, &listing);

	return &listing;
}

const struct card_entry *entry_of(const struct card *card, const char *name)
{
	static struct card_entry entry;
	const struct card_entry *found = card_find(listing_of(card), name);

	expect(found, "no save %s", name);
	entry = *found;

	return &entry;
}
