// SPDX-License-Identifier: LGPL-2.1-or-later
/* The steps of a search. They are kept as they are stored, and the hits are computed from them. */
#include "formats/search/search.h"

#include <stdlib.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/search/layout.h"

bool search_shape_is_valid(uint32_t size, size_t len)
{
	if (size != 1 && size != 2 && size != 4)
		return false;

	return len && len <= SEARCH_MAX_LEN && len % size == 0;
}

static void make_all_hits(struct search *search)
{
	search->hit_count = search->len / search->size;
	for (uint32_t i = 0; i < search->hit_count; i++)
		search->hits[i] = i * search->size;
}

int search_begin(struct search *search, const struct machine *machine, uint32_t size,
		 uint32_t address, uint32_t len)
{
	*search = (struct search){ machine, size, address, .len = len };

	/* The last patch may reach past the end of the range. */
	search->image = calloc(len + PATCH_SIZE, 1);
	search->hits = calloc(len / size, sizeof(*search->hits));
	if (!search->image || !search->hits)
		return -ENOMEM;

	make_all_hits(search);

	return 0;
}

void search_free(struct search *search)
{
	free(search->image);
	free(search->steps);
	free(search->hits);
	*search = (struct search){ 0 };
}

static uint32_t value_in(const struct search *search, const uint8_t *image, uint32_t index)
{
	return machine_get_value(search->machine, image + search->hits[index], search->size);
}

uint32_t search_value(const struct search *search, uint32_t index)
{
	return value_in(search, search->image, index);
}

/* Where the patches start in the step that follows the present hits. */
static size_t patches_offset(const struct search *search)
{
	return STEP_AT_BITS + howmany(search->hit_count, 8);
}

static void keep_marked_hits(struct search *search, const uint8_t *bits)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < search->hit_count; i++)
		if (isset(bits, i))
			search->hits[kept++] = search->hits[i];
	search->hit_count = kept;
}

/* Applies the stored step at *@at to the hits, and moves past it. */
static int replay_step(struct search *search, size_t *at)
{
	const size_t patches_at = patches_offset(search);
	const size_t left = search->steps_len - *at;
	const uint8_t *step = search->steps + *at;
	size_t patch_count;

	if (left < patches_at)
		return -EINVAL;

	patch_count = bytes_le32(step + STEP_AT_PATCH_COUNT);
	if (patch_count > (left - patches_at) / PATCH_ENTRY)
		return -EINVAL;
	for (size_t i = 0; i < patch_count; i++)
		if (bytes_le32(step + patches_at + i * PATCH_ENTRY) >= search->len)
			return -EINVAL;

	keep_marked_hits(search, step + STEP_AT_BITS);
	*at += patches_at + patch_count * PATCH_ENTRY;

	return 0;
}

int search_replay(struct search *search, size_t *end)
{
	*end = 0;
	make_all_hits(search);
	for (uint32_t step = 0; step < search->step_count; step++) {
		const int err = replay_step(search, end);

		if (err)
			return err;
	}

	return 0;
}

static bool passes(const struct search *search, const uint8_t *fresh,
		   const struct search_filter *filter, uint32_t index)
{
	const uint32_t old = search_value(search, index), new = value_in(search, fresh, index);
	const uint32_t mask = size_mask(search->size), offset = search->hits[index];

	switch (filter->test) {
	case SEARCH_UNCHANGED:
		return new == old;
	case SEARCH_CHANGED:
		return new != old;
	case SEARCH_RISEN:
		return new > old;
	case SEARCH_FALLEN:
		return new < old;
	case SEARCH_EQUAL:
		return filter->operand <= mask &&
		       ((new - filter->operand) & mask) <= filter->spread;
	case SEARCH_GREATER:
		return new > filter->operand;
	case SEARCH_LESS:
		return new < filter->operand;
	case SEARCH_DIFFERENCE:
		return ((new - old - filter->operand) & mask) <= filter->spread;
	default:
		return filter->len <= search->len - offset &&
		       !memcmp(fresh + offset, filter->bytes, filter->len);
	}
}

/* Records what the image has where @fresh differs, for an undo. Returns the number of patches. */
static size_t record_patches(const struct search *search, const uint8_t *fresh, uint8_t *patches)
{
	size_t count = 0;

	for (uint32_t offset = 0; offset < search->len; offset += PATCH_SIZE) {
		const uint8_t *old = search->image + offset;
		uint8_t *patch = patches + count * PATCH_ENTRY;

		if (!memcmp(old, fresh + offset, MIN(PATCH_SIZE, search->len - offset)))
			continue;
		bytes_put_le(patch, 4, offset);
		memcpy(patch + PATCH_AT_BYTES, old, PATCH_SIZE);
		count++;
	}

	return count;
}

/* Makes room for one more step, in which every byte may have changed. */
static int reserve_step(struct search *search, struct format_error *error)
{
	const size_t room = search->steps_len + patches_offset(search) +
			    howmany(search->len, PATCH_SIZE) * PATCH_ENTRY;
	uint8_t *steps;

	if (search->step_count == SEARCH_MAX_STEPS ||
	    HEADER_SIZE_2 + search->len + room + CRC_SIZE > SEARCH_MAX_FILE)
		return format_refuse(
			error,
			"Undo some steps, or begin a new search with `xplorer search start`.",
			"the limit of a search is %d steps and %u MB", SEARCH_MAX_STEPS,
			SEARCH_MAX_FILE >> 20);

	steps = realloc(search->steps, room);
	if (!steps)
		return -ENOMEM;
	search->steps = steps;

	return 0;
}

int search_narrow(struct search *search, const uint8_t *fresh, const struct search_filter *filter,
		  struct format_error *error)
{
	const size_t patches_at = patches_offset(search);
	size_t patch_count;
	uint8_t *step, *bits;
	int err;

	err = reserve_step(search, error);
	if (err)
		return err;

	step = search->steps + search->steps_len;
	bits = step + STEP_AT_BITS;
	memset(step, 0, patches_at);
	for (uint32_t i = 0; i < search->hit_count; i++)
		if (passes(search, fresh, filter, i))
			setbit(bits, i);

	patch_count = record_patches(search, fresh, step + patches_at);
	bytes_put_le(step + STEP_AT_TEST, 4, filter->test);
	bytes_put_le(step + STEP_AT_OPERAND, 4, filter->operand);
	bytes_put_le(step + STEP_AT_PATCH_COUNT, 4, patch_count);

	memcpy(search->image, fresh, search->len);
	keep_marked_hits(search, bits);
	search->step_count++;
	search->steps_len += patches_at + patch_count * PATCH_ENTRY;

	return 0;
}

int search_undo(struct search *search, struct format_error *error)
{
	size_t last_step;

	if (!search->step_count)
		return format_refuse(error, HINT_START, "the search has no step to undo");

	/* It cannot fail: each step was checked when it was loaded. */
	search->step_count--;
	search_replay(search, &last_step);

	for (size_t at = last_step + patches_offset(search); at < search->steps_len;
	     at += PATCH_ENTRY) {
		const uint8_t *patch = search->steps + at;

		memcpy(search->image + bytes_le32(patch), patch + PATCH_AT_BYTES, PATCH_SIZE);
	}
	search->steps_len = last_step;

	return 0;
}
