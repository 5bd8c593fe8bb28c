// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading the Saturn's backup RAM. */
#include "formats/volume/saturn/backup-ram.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "formats/bytes.h"

/* The 32 Mbit cart has them. */
#define LARGEST_BLOCK 1024

/* So many saves are listed at most. An image of noise would have 32,768, all of them broken. */
#define ENTRIES_MAX 4096

/* What a listing needs while it is made. */
struct survey {
	struct saturn_chain chain;
	uint32_t owners[SATURN_BLOCKS_MAX]; /* 1 + the index of the entry, or 0 */
};

/* Each block brings its payload, and costs two bytes in the list. */
size_t saturn_blocks_for(const struct volume *volume, size_t len)
{
	const size_t gain = volume->block_size - SATURN_TAG_SIZE - 2;

	return howmany(SATURN_HEADER_SIZE + (uint64_t)len, gain);
}

static bool read_list(const struct volume *volume, struct saturn_chain *chain, size_t most)
{
	for (size_t at = SATURN_HEADER_SIZE;; at += 2) {
		const unsigned int next = bytes_be(saturn_stream_at(volume, chain, at), 2);

		if (!next)
			return true;

		if (next < SATURN_FIRST_BLOCK || next >= saturn_block_count(volume))
			snprintf(chain->why, sizeof(chain->why),
				 "lists block %u, which the image does not have", next);
		else if (saturn_is_first(volume, next))
			snprintf(chain->why, sizeof(chain->why),
				 "lists block %u, where a save begins", next);
		else if (chain->count == most)
			snprintf(chain->why, sizeof(chain->why),
				 "lists more blocks than its %zu bytes need", chain->len);
		if (*chain->why)
			return false;

		chain->blocks[chain->count++] = next;
	}
}

/* Some programs reckon one block more than the save needs. */
bool saturn_follow(const struct volume *volume, unsigned int first, struct saturn_chain *chain)
{
	size_t needed;

	chain->blocks[0] = first;
	chain->count = 1;
	chain->len = bytes_be(saturn_stream_at(volume, chain, SATURN_AT_SIZE), 4);
	*chain->why = '\0';

	needed = saturn_blocks_for(volume, chain->len);
	if (needed >= saturn_block_count(volume)) {
		snprintf(chain->why, sizeof(chain->why), "claims %zu bytes, which cannot fit",
			 chain->len);
		return false;
	}
	if (!read_list(volume, chain, needed + 1))
		return false;
	if (chain->count >= needed)
		return true;

	snprintf(chain->why, sizeof(chain->why), "claims %zu bytes, but lists only %u blocks",
		 chain->len, chain->count);

	return false;
}

static struct volume_entry entry_of(const struct volume *volume, const struct saturn_chain *chain)
{
	struct volume_entry entry = { .first_block = chain->blocks[0],
				      .blocks = chain->count,
				      .len = chain->len };

	strncpy(entry.name, (const char *)saturn_stream_at(volume, chain, 0), SATURN_NAME_MAX);

	return entry;
}

/* Gives the chain's blocks to the listing's last entry. */
static void claim_blocks(struct survey *survey, struct volume_listing *listing)
{
	struct volume_entry *entry = &listing->entries[listing->count - 1];

	for (unsigned int i = 0; i < survey->chain.count; i++) {
		const unsigned int block = survey->chain.blocks[i];
		const uint32_t owner = survey->owners[block];

		if (owner == listing->count) {
			volume_mark_damaged(listing, entry, CARD_DOUBTFUL, "lists block %u twice",
					    block);
		} else if (owner) {
			volume_mark_damaged(listing, &listing->entries[owner - 1], CARD_DOUBTFUL,
					    "shares block %u with another", block);
			volume_mark_damaged(listing, entry, CARD_DOUBTFUL,
					    "shares block %u with another", block);
		}
		survey->owners[block] = listing->count;
	}
}

/* A broken list does not make the save that it runs into doubtful. */
static void add_save(const struct volume *volume, unsigned int first, struct survey *survey,
		     struct volume_listing *listing)
{
	const bool is_whole = saturn_follow(volume, first, &survey->chain);
	struct volume_entry entry = entry_of(volume, &survey->chain);

	if (!is_whole) {
		volume_mark_damaged(listing, &entry, CARD_BROKEN, "%s", survey->chain.why);
		survey->chain.count = 1;
	}
	if (!*entry.name)
		volume_mark_damaged(listing, &entry, CARD_DOUBTFUL, "in block %u has no name",
				    first);

	volume_add_entry(listing, &entry);
	if (!listing->lacks_memory)
		claim_blocks(survey, listing);
}

static bool is_plausible_name(const uint8_t *name)
{
	for (size_t i = 0; i < SATURN_NAME_MAX && name[i]; i++)
		if (name[i] < ' ' || name[i] > '~')
			return false;

	return *name;
}

/* For a block that may hold anything. A save's data can pass for an empty save with any name. */
static bool looks_like_a_save(const struct volume *volume, unsigned int first,
			      struct saturn_chain *chain)
{
	return is_plausible_name(saturn_block(volume, first) + SATURN_TAG_SIZE) &&
	       saturn_follow(volume, first, chain) && chain->len;
}

/* Any free block may be the first of a deleted save. Its list and its size have to agree. */
static void add_deleted_save(const struct volume *volume, unsigned int first, struct survey *survey,
			     struct volume_listing *listing)
{
	struct saturn_chain *chain = &survey->chain;
	struct volume_entry entry;

	if (!looks_like_a_save(volume, first, chain))
		return;
	for (unsigned int i = 0; i < chain->count; i++)
		if (survey->owners[chain->blocks[i]])
			return;

	entry = entry_of(volume, chain);
	entry.is_deleted = true;
	volume_add_entry(listing, &entry);
}

static bool is_formatted(const struct volume *volume)
{
	return bytes_match(volume->bytes, volume->size, 0, SATURN_SIGNATURE);
}

static unsigned int count_whole_saves(const struct volume *volume, struct saturn_chain *chain)
{
	unsigned int count = 0;

	for (unsigned int block = SATURN_FIRST_BLOCK;
	     block < saturn_block_count(volume) && count < ENTRIES_MAX; block++)
		if (saturn_is_first(volume, block) && looks_like_a_save(volume, block, chain))
			count++;

	return count;
}

static void list_saves(const struct volume *volume, struct survey *survey,
		       struct volume_listing *listing)
{
	const unsigned int count = saturn_block_count(volume);

	for (unsigned int block = SATURN_FIRST_BLOCK; block < count; block++) {
		if (!saturn_is_first(volume, block))
			continue;
		if (listing->count == ENTRIES_MAX) {
			volume_add_fault(listing, block, false, "it has more than %d saves",
					 ENTRIES_MAX);
			return;
		}
		add_save(volume, block, survey, listing);
	}
	volume_for_each(entry, listing)
		volume_note_namesake(listing, entry);

	for (unsigned int block = SATURN_FIRST_BLOCK; block < count; block++) {
		if (survey->owners[block])
			continue;
		listing->free_blocks++;
		if (listing->count < ENTRIES_MAX)
			add_deleted_save(volume, block, survey, listing);
	}
}

static void list(const struct volume *volume, struct volume_listing *listing)
{
	struct survey *survey = calloc(1, sizeof(*survey));

	if (!survey) {
		listing->lacks_memory = true;
		return;
	}

	listing->is_formatted = is_formatted(volume);
	listing->total_blocks = MAX(saturn_block_count(volume), SATURN_FIRST_BLOCK);
	listing->total_blocks -= SATURN_FIRST_BLOCK;
	if (!listing->is_formatted)
		volume_add_fault(listing, 0, false, "it is not formatted, or has lost its header");
	if (volume->size % SATURN_INTERNAL_SIZE)
		volume_add_fault(listing, 0, false,
				 "it has %zu bytes, and so is cut off or has something added",
				 volume->size);
	if (listing->is_formatted || count_whole_saves(volume, &survey->chain))
		list_saves(volume, survey, listing);
	free(survey);
}

/* Mednafen fills all of a cart's first block with the signature, and the BIOS only 64 bytes. */
unsigned int saturn_usual_block_size(const struct volume *volume)
{
	const bool has_long_signature =
		bytes_match(volume->bytes, volume->size, SATURN_CART_BLOCK - SATURN_SIGNATURE_SIZE,
			    SATURN_SIGNATURE);

	if (volume->size < SATURN_CART_SIZE)
		return SATURN_INTERNAL_BLOCK;
	if (volume->size < SATURN_BLOCKS_MAX * SATURN_INTERNAL_BLOCK)
		return SATURN_CART_BLOCK;
	if (has_long_signature)
		return LARGEST_BLOCK;

	/* Yaba Sanshiro's internal memory has this size. */
	return SATURN_INTERNAL_BLOCK;
}

int saturn_find_block_size(struct volume *volume)
{
	const unsigned int sizes[] = { saturn_usual_block_size(volume), SATURN_INTERNAL_BLOCK,
				       SATURN_CART_BLOCK, LARGEST_BLOCK };
	struct saturn_chain *chain = malloc(sizeof(*chain));
	unsigned int best = sizes[0], most = 0;

	if (!chain)
		return -ENOMEM;

	for (size_t i = 0; i < sizeof(sizes) / sizeof(sizes[0]); i++) {
		unsigned int whole;

		volume->block_size = sizes[i];
		whole = count_whole_saves(volume, chain);
		if (whole > most) {
			best = sizes[i];
			most = whole;
		}
	}
	volume->block_size = best;
	free(chain);

	return 0;
}

static void get_title(const struct volume *volume, const struct volume_entry *entry,
		      char title[VOLUME_TITLE_SIZE])
{
	const uint8_t *header = saturn_block(volume, entry->first_block) + SATURN_TAG_SIZE;

	save_decode_text(header + SATURN_AT_COMMENT, SATURN_COMMENT_MAX, title);
}

static int get(const struct volume *volume, const struct volume_entry *entry,
	       struct volume_save *save)
{
	struct saturn_chain *chain = malloc(sizeof(*chain));

	if (!chain)
		return -ENOMEM;

	saturn_follow(volume, entry->first_block, chain);
	memcpy(save->details, saturn_stream_at(volume, chain, 0), SATURN_HEADER_SIZE);
	for (size_t i = 0; i < save->len; i++)
		save->data[i] =
			*saturn_stream_at(volume, chain, saturn_data_offset(chain->count) + i);
	free(chain);

	return 0;
}

static unsigned int count_blocks(const struct volume *volume, const struct volume_save *save)
{
	return saturn_blocks_for(volume, save->len);
}

const struct volume_kind volume_saturn = {
	.name = "saturn",
	.title = "a Saturn's backup memory",
	.name_max = SATURN_NAME_MAX,
	.list = list,
	.get_title = get_title,
	.get = get,
	.count_blocks = count_blocks,
	.put = saturn_put,
	.remove = saturn_remove,
	.format = saturn_format,
	.restore = saturn_restore,
	.make_stage = saturn_make_stage,
	.stages = SATURN_STAGES,
};
