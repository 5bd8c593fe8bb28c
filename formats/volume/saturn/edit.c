// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing the Saturn's backup RAM, and the order in which a change is written. */
#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/volume/saturn/backup-ram.h"

/* What it costs to take a block. The cheapest go first. */
enum cost {
	COST_NONE,
	COST_DELETED_SAVE,
	COST_REPLACED_SAVE,
	COST_IN_USE,
};

struct allocation {
	struct saturn_chain chain;
	uint8_t costs[SATURN_BLOCKS_MAX];
};

static void raise_cost(struct allocation *allocation, enum cost cost)
{
	for (unsigned int i = 0; i < allocation->chain.count; i++)
		if (allocation->costs[allocation->chain.blocks[i]] < cost)
			allocation->costs[allocation->chain.blocks[i]] = cost;
}

/* The blocks of the saves of @volume get the @cost. */
static int add_costs(const struct volume *volume, enum cost cost, struct allocation *allocation)
{
	struct volume_listing listing;
	const int err = volume_list(volume, &listing);

	volume_for_each(entry, &listing) {
		saturn_follow(volume, entry->first_block, &allocation->chain);
		if (entry->is_deleted)
			raise_cost(allocation, COST_DELETED_SAVE);
		else
			raise_cost(allocation, cost);
	}
	volume_listing_free(&listing);

	return err;
}

static int compare_blocks(const void *one, const void *other)
{
	return *(const uint16_t *)one - *(const uint16_t *)other;
}

/* The BIOS lists a save's blocks in rising order. */
static int choose_blocks(const struct volume *volume, size_t wanted, struct allocation *allocation)
{
	struct saturn_chain *chain = &allocation->chain;

	chain->count = 0;
	for (enum cost cost = COST_NONE; cost < COST_IN_USE; cost++)
		for (unsigned int block = SATURN_FIRST_BLOCK; block < saturn_block_count(volume);
		     block++)
			if (chain->count < wanted && allocation->costs[block] == cost)
				chain->blocks[chain->count++] = block;
	if (chain->count < wanted)
		return -ENOSPC;

	qsort(chain->blocks, chain->count, sizeof(chain->blocks[0]), compare_blocks);

	return 0;
}

/* A deleted save that loses a block must not be listed again once its successor is deleted too. */
static int forget_overwritten(struct volume *volume, const struct saturn_chain *taken)
{
	struct saturn_chain *chain = malloc(sizeof(*chain));
	struct volume_listing listing;
	int err;

	if (!chain)
		return -ENOMEM;

	err = volume_list(volume, &listing);
	volume_for_each(entry, &listing) {
		if (!entry->is_deleted)
			continue;
		saturn_follow(volume, entry->first_block, chain);
		for (unsigned int i = 0; i < chain->count; i++)
			if (bsearch(&chain->blocks[i], taken->blocks, taken->count,
				    sizeof(taken->blocks[0]), compare_blocks))
				*saturn_stream_at(volume, chain, 0) = '\0';
	}
	volume_listing_free(&listing);
	free(chain);

	return err;
}

static void write_save(struct volume *volume, const struct saturn_chain *chain,
		       const struct volume_save *save)
{
	uint8_t *header = saturn_stream_at(volume, chain, 0);

	for (unsigned int i = 0; i < chain->count; i++)
		memset(saturn_block(volume, chain->blocks[i]), 0, volume->block_size);

	*saturn_block(volume, chain->blocks[0]) = SATURN_TAG_FIRST;
	memcpy(header, save->details, SATURN_HEADER_SIZE);
	memset(header, 0, SATURN_NAME_MAX);
	memcpy(header, save->name, strnlen(save->name, SATURN_NAME_MAX));
	bytes_put_be(header + SATURN_AT_SIZE, 4, save->len);

	for (unsigned int i = 1; i < chain->count; i++)
		bytes_put_be(saturn_stream_at(volume, chain, saturn_data_offset(i - 1)), 2,
			     chain->blocks[i]);
	for (size_t i = 0; i < save->len; i++)
		*saturn_stream_at(volume, chain, saturn_data_offset(chain->count) + i) =
			save->data[i];
}

int saturn_put(struct volume *volume, const struct volume_save *save, const struct volume *before)
{
	struct allocation *allocation = calloc(1, sizeof(*allocation));
	int err;

	if (!allocation)
		return -ENOMEM;

	err = add_costs(before, COST_REPLACED_SAVE, allocation);
	if (!err)
		err = add_costs(volume, COST_IN_USE, allocation);
	if (!err)
		err = choose_blocks(volume, saturn_blocks_for(volume, save->len), allocation);
	if (!err)
		err = forget_overwritten(volume, &allocation->chain);
	if (!err)
		write_save(volume, &allocation->chain, save);
	free(allocation);

	return err;
}

int saturn_remove(struct volume *volume, const struct volume_entry *entry)
{
	*saturn_block(volume, entry->first_block) = 0;

	return 0;
}

int saturn_format(struct volume *volume)
{
	if (volume->size % SATURN_INTERNAL_SIZE)
		return -EINVAL;

	memset(volume->bytes, 0, volume->size);
	for (size_t at = 0; at < volume->block_size; at += SATURN_SIGNATURE_SIZE)
		memcpy(volume->bytes + at, SATURN_SIGNATURE, SATURN_SIGNATURE_SIZE);

	return 0;
}

static int copy_save(struct volume *volume, const struct volume *from,
		     const struct volume_entry *entry)
{
	struct volume_save save;
	int err = volume_get(from, entry, &save);

	if (!err)
		err = saturn_put(volume, &save, volume);
	free(save.data);

	return err;
}

/* Between memories of two sizes the saves move one by one, which damage does not allow. */
int saturn_restore(struct volume *volume, const struct volume *from)
{
	struct volume_listing listing;
	int err;

	if (volume->size == from->size && volume->block_size == from->block_size) {
		memcpy(volume->bytes, from->bytes, from->size);
		return 0;
	}

	err = volume_list(from, &listing);
	if (!err && volume_damage(&listing))
		err = -EINVAL;
	if (!err)
		err = saturn_format(volume);
	volume_for_each(entry, &listing)
		if (!err && !entry->is_deleted)
			err = copy_save(volume, from, entry);
	volume_listing_free(&listing);

	return err;
}

/* Whether @to has all of the save at @first in the same place, listed or not. */
static bool is_untouched(const struct volume *from, const struct volume *to, unsigned int first,
			 struct saturn_chain *chain)
{
	if (!saturn_follow(from, first, chain))
		return false;

	for (unsigned int i = 0; i < chain->count; i++) {
		const size_t skipped = i == 0;

		if (memcmp(saturn_block(from, chain->blocks[i]) + skipped,
			   saturn_block(to, chain->blocks[i]) + skipped,
			   from->block_size - skipped) != 0)
			return false;
	}

	return true;
}

int saturn_make_stage(const struct volume *from, const struct volume *to, unsigned int stage,
		      uint8_t *image)
{
	struct saturn_chain *chain = malloc(sizeof(*chain));

	if (!chain)
		return -ENOMEM;

	/* The signature comes last, so that noise in a new memory is never taken for saves. */
	memcpy(image, from->bytes, from->size);
	for (unsigned int block = SATURN_FIRST_BLOCK; block < saturn_block_count(from); block++) {
		uint8_t *bytes = image + (size_t)block * from->block_size;

		if (saturn_is_first(from, block) && is_untouched(from, to, block, chain))
			continue;
		if (stage >= SATURN_STAGE_DATA)
			memcpy(bytes, saturn_block(to, block), from->block_size);
		if (stage < SATURN_STAGE_LIST)
			*bytes &= ~SATURN_TAG_FIRST;
	}
	free(chain);

	return 0;
}
