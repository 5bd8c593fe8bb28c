// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/card.h"

#include <stdarg.h>
#include <stdio.h>

#include "formats/card/frame.h"

bool card_is_formatted(const struct card *card)
{
	return !memcmp(card->sectors[0], "MC", 2);
}

unsigned int card_locate(const struct card *card, unsigned int sector)
{
	for (int i = 0; i < FRAME_SPARES && sector >= CARD_BLOCK_SECTORS; i++) {
		const uint8_t *frame = card->sectors[FRAME_FIRST_WORN + i];

		if (bytes_le32(frame) == sector && frame_checksum_is_right(frame))
			return FRAME_FIRST_SPARE + i;
	}

	return sector;
}

unsigned int card_locate_in(const struct card *card, const struct card_entry *entry,
			    unsigned int index)
{
	return card_locate(card, entry->chain[index / CARD_BLOCK_SECTORS] * CARD_BLOCK_SECTORS +
					 index % CARD_BLOCK_SECTORS);
}

/* A block gets two faults at most: one as a save's first, and one as a frame. */
__attribute__((format(printf, 3, 4))) static struct card_fault *
add_fault(struct card_listing *listing, unsigned int block, const char *format, ...)
{
	struct card_fault *fault = &listing->faults[listing->fault_count++];
	va_list args;

	fault->block = block;
	va_start(args, format);
	vsnprintf(fault->text, sizeof(fault->text), format, args);
	va_end(args);

	return fault;
}

/* Keeps a save's first fault. A deleted save that is partly overwritten is no fault of the card. */
__attribute__((format(printf, 4, 5))) static void mark_damaged(struct card_listing *listing,
							       struct card_entry *entry,
							       enum card_health health,
							       const char *format, ...)
{
	char why[80];
	va_list args;

	if (entry->health)
		return;
	entry->health = health;
	if (entry->is_deleted)
		return;

	va_start(args, format);
	vsnprintf(why, sizeof(why), format, args);
	va_end(args);
	entry->fault =
		add_fault(listing, entry->chain[0], "the save '%s' %s", entry->name, why)->text;
}

static bool continues_a_save(const uint8_t *frame)
{
	return frame_state(frame) == FRAME_MIDDLE || frame_state(frame) == FRAME_LAST;
}

/* A deletion that was cut off has marked the first block alone. */
static bool may_follow(const struct card_entry *entry, const uint8_t *frame)
{
	return continues_a_save(frame) ||
	       (entry->is_deleted && (frame_state(frame) == FRAME_DELETED_MIDDLE ||
				      frame_state(frame) == FRAME_DELETED_LAST));
}

static void follow_chain(const struct card *card, struct card_listing *listing,
			 struct card_entry *entry, unsigned int block)
{
	while (!entry->health) {
		unsigned int link = bytes_le(card->sectors[block] + FRAME_AT_NEXT, 2);

		entry->chain[entry->blocks++] = block;
		entry->block_set |= CARD_BLOCK_BIT(block);
		if (link == FRAME_NO_NEXT)
			return;

		block = link + 1;
		if (block >= CARD_BLOCKS)
			mark_damaged(listing, entry, CARD_BROKEN,
				     "links to block %u, which no card has", block);
		else if (entry->block_set & CARD_BLOCK_BIT(block))
			mark_damaged(listing, entry, CARD_BROKEN,
				     "has a loop in its block chain, back to block %u", block);
		else if (!may_follow(entry, card->sectors[block]))
			mark_damaged(listing, entry, CARD_BROKEN,
				     "has a broken block chain: block %u does not continue it",
				     block);
	}
}

static bool has_missing_block(const struct card *card, unsigned int block_set)
{
	const unsigned int present = CARD_BLOCK_BIT(CARD_BLOCKS - card->missing) - 1;

	return block_set & ~present;
}

/* Real cards keep old names and sizes in the later frames of a chain, so those are ignored. */
static void read_entry(const struct card *card, struct card_listing *listing,
		       struct card_entry *entry, unsigned int first)
{
	const uint8_t *frame = card->sectors[first];
	uint32_t size = bytes_le32(frame + FRAME_AT_SIZE);

	*entry = (struct card_entry){ .is_deleted = frame_state(frame) != FRAME_FIRST };
	memcpy(entry->name, frame + FRAME_AT_NAME, SAVE_NAME_MAX);
	follow_chain(card, listing, entry, first);

	if (has_missing_block(card, entry->block_set))
		mark_damaged(listing, entry, CARD_BROKEN, "is cut off by the end of the file");
	if (size != entry->blocks * CARD_BLOCK_SIZE)
		mark_damaged(listing, entry, CARD_DOUBTFUL, "claims %u bytes, but its chain has %u",
			     size, entry->blocks * CARD_BLOCK_SIZE);
	for (unsigned int i = 0; i < entry->blocks; i++)
		if (!frame_checksum_is_right(card->sectors[entry->chain[i]]))
			mark_damaged(listing, entry, CARD_DOUBTFUL,
				     "has a bad checksum in the directory entry of block %u",
				     entry->chain[i]);
	if (!*entry->name)
		mark_damaged(listing, entry, CARD_DOUBTFUL, "in block %u has no name", first);
}

/*
 * Only intact chains count here:
 * a broken chain does not make the save that it runs into doubtful.
 */
static void check_for_sharing(struct card_listing *listing)
{
	unsigned int seen = 0, shared = 0;

	for (unsigned int i = 0; i < listing->count; i++) {
		const struct card_entry *entry = &listing->entries[i];

		if (!entry->is_deleted && !entry->health) {
			shared |= seen & entry->block_set;
			seen |= entry->block_set;
		}
	}
	for (unsigned int i = 0; i < listing->count; i++) {
		struct card_entry *entry = &listing->entries[i];

		if (entry->block_set & shared)
			mark_damaged(listing, entry, CARD_DOUBTFUL, "shares block %d with another",
				     __builtin_ctz(entry->block_set & shared));
		else if (!entry->is_deleted && !entry->health &&
			 card_find(listing, entry->name) != entry)
			add_fault(listing, entry->chain[0], "two saves have the name '%s'",
				  entry->name)
				->is_harmless = true;
	}
}

static void drop_overwritten(struct card_listing *listing)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < listing->count; i++) {
		const struct card_entry *entry = &listing->entries[i];

		if (!entry->is_deleted || !(entry->health || entry->block_set & listing->used))
			listing->entries[kept++] = *entry;
	}
	listing->count = kept;
}

static void check_unused_frame(const uint8_t *frame, struct card_listing *listing,
			       unsigned int block)
{
	uint32_t state = frame_state(frame);

	if (!continues_a_save(frame) && (state < FRAME_FREE || state > FRAME_DELETED_LAST)) {
		add_fault(listing, block,
			  "the directory entry of block %u has the unknown state %Xh", block,
			  state);
	} else if (!frame_checksum_is_right(frame)) {
		add_fault(listing, block, "the directory entry of block %u has a bad checksum",
			  block);
	} else {
		listing->free_blocks++;
		/* What a write that was cut off leaves behind. */
		if (continues_a_save(frame))
			add_fault(listing, block, "block %u is marked as used, but by no save",
				  block)
				->is_harmless = true;
	}
}

void card_list(const struct card *card, struct card_listing *listing)
{
	*listing = (struct card_listing){ 0 };
	if (!card_is_formatted(card))
		add_fault(listing, 0, "it is not formatted, or has lost its header");
	else if (!frame_checksum_is_right(card->sectors[0]))
		add_fault(listing, 0, "the header has a bad checksum")->is_harmless = true;

	for (unsigned int block = 1; block < CARD_BLOCKS; block++) {
		uint32_t state = frame_state(card->sectors[block]);
		struct card_entry *entry = &listing->entries[listing->count];

		if (state != FRAME_FIRST && state != FRAME_DELETED_FIRST)
			continue;
		read_entry(card, listing, entry, block);
		listing->count++;
		if (!entry->is_deleted)
			listing->used |= entry->block_set;
	}
	listing->lacks_data = has_missing_block(card, listing->used);
	check_for_sharing(listing);
	drop_overwritten(listing);

	if (!card_is_formatted(card) && !listing->count)
		return;
	for (unsigned int block = 1; block < CARD_BLOCKS; block++)
		if (!(listing->used & CARD_BLOCK_BIT(block)))
			check_unused_frame(card->sectors[block], listing, block);
}

const struct card_fault *card_damage(const struct card_listing *listing)
{
	for (unsigned int i = 0; i < listing->fault_count; i++)
		if (!listing->faults[i].is_harmless)
			return &listing->faults[i];

	return NULL;
}

const struct card_entry *card_find(const struct card_listing *listing, const char *name)
{
	for (unsigned int i = 0; i < listing->count; i++)
		if (!listing->entries[i].is_deleted && !strcmp(listing->entries[i].name, name))
			return &listing->entries[i];

	return NULL;
}

void card_get(const struct card *card, const struct card_entry *entry, struct save *save)
{
	memcpy(save->name, entry->name, sizeof(save->name));
	memcpy(save->extra, card->sectors[entry->chain[0]] + FRAME_AT_EXTRA, SAVE_EXTRA_SIZE);
	save->blocks = entry->blocks;
	for (unsigned int i = 0; i < entry->blocks * CARD_BLOCK_SECTORS; i++)
		memcpy(save->data + i * CARD_SECTOR_SIZE,
		       card->sectors[card_locate_in(card, entry, i)], CARD_SECTOR_SIZE);
}

bool card_has_same_save(const struct card *card, const struct card *other,
			const struct card_entry *entry)
{
	const struct card_entry *found;
	struct card_listing listing;

	card_list(card, &listing);
	found = card_find(&listing, entry->name);
	if (!found || found->blocks != entry->blocks)
		return false;

	for (unsigned int i = 0; i < entry->blocks * CARD_BLOCK_SECTORS; i++)
		if (memcmp(card->sectors[card_locate_in(card, found, i)],
			   other->sectors[card_locate_in(other, entry, i)], CARD_SECTOR_SIZE) != 0)
			return false;

	return true;
}
