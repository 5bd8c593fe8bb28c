// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing a controller pak, and the order in which a change is written. */
#include "formats/volume/n64/pak.h"

/* In a note's status: a game has written it. */
#define NOTE_HAS_DATA 0x02

void pak_repair_id(struct volume *volume)
{
	const uint8_t *found = pak_find_id(volume->bytes, volume->size);
	uint8_t id[PAK_ID_SIZE] = { [PAK_ID_DEVICE + 1] = 1, [PAK_ID_BANKS] = 1 };

	if (found)
		memcpy(id, found, PAK_ID_SIZE);
	bytes_put_be(id + PAK_ID_SUM, 4, pak_id_sums(id));

	for (size_t i = 0; i < PAK_ID_COPIES; i++)
		memcpy(volume->bytes + pak_id_offsets[i], id, PAK_ID_SIZE);
}

static void link_chain(uint8_t *index, const struct pak_chain *chain)
{
	for (unsigned int i = 0; i < chain->count; i++)
		bytes_put_be(index + 2 * chain->pages[i], 2, PAK_LINK_END);
	for (unsigned int i = 1; i < chain->count; i++)
		bytes_put_be(index + 2 * chain->pages[i - 1], 2, chain->pages[i]);
}

/* Makes an index of the pages of the notes alone. That frees what a cut write has left. */
static void make_index(const struct volume *volume, uint8_t index[PAK_PAGE_SIZE])
{
	struct pak_chain chain;

	memset(index, 0, PAK_PAGE_SIZE);
	for (unsigned int page = PAK_FIRST_PAGE; page < PAK_PAGES; page++)
		bytes_put_be(index + 2 * page, 2, PAK_LINK_FREE);

	for (unsigned int note = 0; note < PAK_NOTES; note++)
		if (pak_note_is_used(volume, note) && pak_follow(volume, note, &chain))
			link_chain(index, &chain);
}

static void store_index(uint8_t *image, uint8_t index[PAK_PAGE_SIZE])
{
	index[1] = pak_index_sum(index);
	memcpy(image + PAK_INDEX, index, PAK_PAGE_SIZE);
	memcpy(image + PAK_INDEX_COPY, index, PAK_PAGE_SIZE);
}

/* Returns PAK_NOTES if all are used. */
static unsigned int choose_note(const struct volume *volume, const struct volume *before)
{
	unsigned int chosen = PAK_NOTES;

	for (unsigned int note = 0; note < PAK_NOTES; note++) {
		if (pak_note_is_used(volume, note))
			continue;
		if (!pak_note_is_used(before, note))
			return note;
		chosen = note;
	}

	return chosen;
}

/* Adds pages that are free in both indexes to @chain, until that has @wanted. */
static void take_pages(const uint8_t *index, const uint8_t *other, unsigned int wanted,
		       struct pak_chain *chain)
{
	for (unsigned int page = PAK_FIRST_PAGE; page < PAK_PAGES && chain->count < wanted; page++)
		if (pak_link(index, page) == PAK_LINK_FREE &&
		    pak_link(other, page) == PAK_LINK_FREE &&
		    !memchr(chain->pages, page, chain->count))
			chain->pages[chain->count++] = page;
}

int pak_put(struct volume *volume, const struct volume_save *save, const struct volume *before)
{
	const unsigned int note = choose_note(volume, before);
	const size_t wanted = save->len / PAK_PAGE_SIZE;
	uint8_t index[PAK_PAGE_SIZE], old_index[PAK_PAGE_SIZE];
	struct pak_chain chain = { 0 };
	uint8_t *entry;

	make_index(volume, index);
	make_index(before, old_index);
	take_pages(index, old_index, wanted, &chain);
	take_pages(index, index, wanted, &chain);
	if (note == PAK_NOTES || chain.count < wanted)
		return -ENOSPC;

	for (unsigned int i = 0; i < chain.count; i++)
		memcpy(pak_page(volume, chain.pages[i]), save->data + i * PAK_PAGE_SIZE,
		       PAK_PAGE_SIZE);

	entry = pak_note(volume, note);
	memcpy(entry, save->details, PAK_NOTE_SIZE);
	bytes_put_be(entry + PAK_NOTE_FIRST_PAGE, 2, chain.pages[0]);
	entry[PAK_NOTE_STATUS] |= NOTE_HAS_DATA;

	link_chain(index, &chain);
	store_index(volume->bytes, index);
	pak_repair_id(volume);
	volume->missing = 0;

	return 0;
}

int pak_remove(struct volume *volume, const struct volume_entry *entry)
{
	uint8_t index[PAK_PAGE_SIZE];

	memset(pak_note(volume, entry->place), 0, PAK_NOTE_SIZE);
	make_index(volume, index);
	store_index(volume->bytes, index);
	pak_repair_id(volume);

	return 0;
}

/* A pak keeps its ID, by which a game notices that paks were swapped. */
int pak_format(struct volume *volume)
{
	const uint8_t *id = pak_find_id(volume->bytes, volume->size);
	uint8_t index[PAK_PAGE_SIZE];

	if (!id || id[PAK_ID_BANKS] > 1)
		memset(volume->bytes, 0, PAK_PAGE_SIZE);
	pak_repair_id(volume);
	memset(pak_note(volume, 0), 0, PAK_NOTES * PAK_NOTE_SIZE);
	make_index(volume, index);
	store_index(volume->bytes, index);
	volume->missing = 0;

	return 0;
}

/*
 * Whether the note can stay listed while @to is written:
 * it is there too, or nothing displaces it.
 */
static bool is_untouched(const struct volume *from, const struct volume *to, unsigned int note,
			 struct pak_chain *chain)
{
	const bool is_kept = pak_note_is_used(to, note);

	if (!pak_note_is_used(from, note) || !pak_follow(from, note, chain))
		return false;
	if (is_kept && memcmp(pak_note(from, note), pak_note(to, note), PAK_NOTE_SIZE) != 0)
		return false;

	for (unsigned int i = 0; i < chain->count; i++) {
		const unsigned int page = chain->pages[i];
		unsigned int link = PAK_LINK_FREE;

		if (is_kept)
			link = pak_link(pak_index(from), page);
		if (pak_link(pak_index(to), page) != link ||
		    memcmp(pak_page(from, page), pak_page(to, page), PAK_PAGE_SIZE) != 0)
			return false;
	}

	return true;
}

/*
 * While the index is half written, its copy is sound, and the other way round. Both have the chains
 * of the notes that stay listed. A note's entry is one write of the pak's, and so is never torn.
 */
int pak_make_stage(const struct volume *from, const struct volume *to, unsigned int stage,
		   uint8_t *image)
{
	const size_t data = PAK_FIRST_PAGE * PAK_PAGE_SIZE;
	uint8_t index[PAK_PAGE_SIZE];
	struct pak_chain chain;

	memcpy(image, from->bytes, PAK_SIZE);
	memcpy(index, pak_index(to), PAK_PAGE_SIZE);

	for (unsigned int note = 0; note < PAK_NOTES; note++) {
		uint8_t *entry = image + PAK_NOTE_TABLE + note * PAK_NOTE_SIZE;
		const bool stays = is_untouched(from, to, note, &chain);

		if (stays)
			link_chain(index, &chain);
		else if (pak_note_is_used(from, note))
			memset(entry, 0, PAK_NOTE_SIZE);

		if (stage >= PAK_STAGE_UNLIST_REST || (stage >= PAK_STAGE_LIST && !stays))
			memcpy(entry, pak_note(to, note), PAK_NOTE_SIZE);
	}

	if (stage >= PAK_STAGE_DATA)
		memcpy(image + data, to->bytes + data, PAK_SIZE - data);
	if (stage >= PAK_STAGE_INDEX)
		store_index(image, index);

	return 0;
}
