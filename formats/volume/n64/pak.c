// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a controller pak. */
#include "formats/volume/n64/pak.h"

#include <stdio.h>

/* The DexDrive's software formats a pak with these bits of the second sum wrong. */
#define DEXDRIVE_FAULT 0x0c

#define HARMLESS true
#define HARMFUL	 false

const uint8_t pak_id_offsets[PAK_ID_COPIES] = { 0x20, 0x60, 0x80, 0xc0 };

uint32_t pak_id_sums(const uint8_t *id)
{
	uint16_t sum = 0, inverse_sum = 0;

	for (size_t at = 0; at < PAK_ID_SUM; at += 2) {
		sum += bytes_be(id + at, 2);
		inverse_sum += ~bytes_be(id + at, 2);
	}

	return (uint32_t)sum << 16 | inverse_sum;
}

/* The bits of the sums that are wrong. */
static uint32_t id_fault(const uint8_t *id)
{
	return bytes_be(id + PAK_ID_SUM, 4) ^ pak_id_sums(id);
}

const uint8_t *pak_find_id(const uint8_t *bytes, size_t len)
{
	for (size_t i = 0; len >= PAK_PAGE_SIZE && i < PAK_ID_COPIES; i++) {
		const uint8_t *id = bytes + pak_id_offsets[i];

		if (!id_fault(id) || id_fault(id) == DEXDRIVE_FAULT)
			return id;
	}

	return NULL;
}

uint8_t pak_index_sum(const uint8_t *index)
{
	uint8_t sum = 0;

	for (size_t at = 2 * PAK_FIRST_PAGE; at < PAK_PAGE_SIZE; at++)
		sum += index[at];

	return sum;
}

/* A blank page would have the right sum. */
static bool index_is_sound(const uint8_t *index)
{
	return index[1] == pak_index_sum(index) && !volume_is_blank(index, PAK_PAGE_SIZE);
}

const uint8_t *pak_index(const struct volume *volume)
{
	if (!index_is_sound(volume->bytes + PAK_INDEX) &&
	    index_is_sound(volume->bytes + PAK_INDEX_COPY))
		return volume->bytes + PAK_INDEX_COPY;

	return volume->bytes + PAK_INDEX;
}

static bool is_data_page(unsigned int page)
{
	return page >= PAK_FIRST_PAGE && page < PAK_PAGES;
}

/* Some programs delete a note by clearing its first page, and others by clearing its codes. */
bool pak_note_is_used(const struct volume *volume, unsigned int note)
{
	const uint8_t *entry = pak_note(volume, note);
	const unsigned int first = bytes_be(entry + PAK_NOTE_FIRST_PAGE, 2);

	return first && bytes_be(entry + PAK_NOTE_GAME, 4) &&
	       !volume_is_blank(entry, PAK_NOTE_SIZE);
}

bool pak_follow(const struct volume *volume, unsigned int note, struct pak_chain *chain)
{
	const uint8_t *index = pak_index(volume);
	const unsigned int present = (PAK_SIZE - volume->missing) / PAK_PAGE_SIZE;
	unsigned int page = bytes_be(pak_note(volume, note) + PAK_NOTE_FIRST_PAGE, 2);

	*chain = (struct pak_chain){ 0 };
	do {
		if (!is_data_page(page))
			snprintf(chain->why, sizeof(chain->why),
				 "links to page %u, which holds no data", page);
		else if (memchr(chain->pages, page, chain->count))
			snprintf(chain->why, sizeof(chain->why),
				 "has a loop in its page chain, back to page %u", page);
		else if (pak_link(index, page) == PAK_LINK_FREE)
			snprintf(chain->why, sizeof(chain->why),
				 "has a broken page chain: page %u is free", page);
		else if (page >= present)
			snprintf(chain->why, sizeof(chain->why),
				 "is cut off by the end of the file");
		if (*chain->why)
			return false;

		chain->pages[chain->count++] = page;
		page = pak_link(index, page);
	} while (page != PAK_LINK_END);

	return true;
}

/* @owners has 1 + the index of each page's entry, or 0. */
static void add_note(const struct volume *volume, unsigned int note, uint8_t owners[PAK_PAGES],
		     struct volume_listing *listing)
{
	const uint8_t *bytes = pak_note(volume, note);
	struct pak_chain chain;
	const bool is_whole = pak_follow(volume, note, &chain);
	struct volume_entry entry = {
		.region = pak_note_region(bytes),
		.first_block = bytes_be(bytes + PAK_NOTE_FIRST_PAGE, 2),
		.blocks = chain.count,
		.len = (size_t)chain.count * PAK_PAGE_SIZE,
		.place = note,
	};

	pak_note_name(bytes, entry.name);
	if (!is_whole) {
		volume_mark_damaged(listing, &entry, CARD_BROKEN, "%s", chain.why);
		listing->lacks_data |= volume->missing > 0;
	}

	for (unsigned int i = 0; i < chain.count; i++) {
		const unsigned int page = chain.pages[i];

		if (!owners[page]) {
			owners[page] = listing->count + 1;
		} else if (is_whole) {
			volume_mark_damaged(listing, &listing->entries[owners[page] - 1],
					    CARD_DOUBTFUL, "shares page %u with another", page);
			volume_mark_damaged(listing, &entry, CARD_DOUBTFUL,
					    "shares page %u with another", page);
		}
	}
	volume_add_entry(listing, &entry);
}

static bool has_whole_note(const struct volume *volume)
{
	struct pak_chain chain;

	for (unsigned int note = 0; note < PAK_NOTES; note++)
		if (pak_note_is_used(volume, note) && pak_follow(volume, note, &chain))
			return true;

	return false;
}

/* A pak of several banks has more pages of index, and so everything else in other places. */
static void check_id(const struct volume *volume, struct volume_listing *listing)
{
	const uint8_t *id = pak_find_id(volume->bytes, volume->size);

	listing->is_formatted = id;
	if (!id)
		volume_add_fault(listing, 0, HARMFUL,
				 "it is not formatted, or has lost its header");
	else if (id[PAK_ID_BANKS] > 1)
		volume_add_fault(listing, 0, HARMFUL, "it has %u banks, and the limit is one",
				 id[PAK_ID_BANKS]);
	else if (id_fault(id))
		volume_add_fault(
			listing, 0, HARMLESS,
			"its ID has the DexDrive's wrong checksum, which a game may refuse");
}

static void check_index(const struct volume *volume, const uint8_t owners[PAK_PAGES],
			struct volume_listing *listing)
{
	const uint8_t *index = pak_index(volume);
	unsigned int lost = 0, first_lost = 0;

	if (!index_is_sound(index))
		volume_add_fault(listing, 1, HARMLESS,
				 "its index has a bad checksum, which a game may refuse");

	for (unsigned int page = PAK_PAGES - 1; page >= PAK_FIRST_PAGE; page--) {
		if (owners[page])
			continue;
		listing->free_blocks++;
		if (pak_link(index, page) != PAK_LINK_FREE) {
			first_lost = page;
			lost++;
		}
	}
	/* What a write that was cut off leaves behind. */
	if (lost)
		volume_add_fault(listing, first_lost, HARMLESS,
				 "%u pages are marked as used, but by no save", lost);
}

static void list(const struct volume *volume, struct volume_listing *listing)
{
	uint8_t owners[PAK_PAGES] = { 0 };

	listing->total_blocks = PAK_PAGES - PAK_FIRST_PAGE;
	check_id(volume, listing);
	if (!listing->is_formatted && !has_whole_note(volume))
		return;

	for (unsigned int note = 0; note < PAK_NOTES && !listing->lacks_memory; note++)
		if (pak_note_is_used(volume, note))
			add_note(volume, note, owners, listing);
	volume_for_each(entry, listing)
		volume_note_namesake(listing, entry);
	check_index(volume, owners, listing);
}

static void get_title(const struct volume *volume, const struct volume_entry *entry,
		      char title[VOLUME_TITLE_SIZE])
{
	pak_note_title(pak_note(volume, entry->place), title);
}

static int get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save)
{
	struct pak_chain chain;

	pak_follow(volume, entry->place, &chain);
	memcpy(save->details, pak_note(volume, entry->place), PAK_NOTE_SIZE);
	for (unsigned int i = 0; i < chain.count; i++)
		memcpy(save->data + i * PAK_PAGE_SIZE, pak_page(volume, chain.pages[i]),
		       PAK_PAGE_SIZE);

	return 0;
}

static unsigned int count_blocks(const struct volume *volume, const struct volume_save *save)
{
	(void)volume;

	return save->len / PAK_PAGE_SIZE;
}

const struct volume_kind volume_n64_pak = {
	.name = "n64-pak",
	.title = "an N64's controller pak",
	.max_saves = PAK_NOTES,
	.list = list,
	.get_title = get_title,
	.get = get,
	.count_blocks = count_blocks,
	.put = pak_put,
	.remove = pak_remove,
	.format = pak_format,
	.make_stage = pak_make_stage,
	.stages = PAK_STAGES,
};
