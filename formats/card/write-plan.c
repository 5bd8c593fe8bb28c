// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/card/write-plan.h"

#include "formats/card/frame.h"

struct planner {
	const struct card *from, *to;
	struct card_plan *plan;
	const uint8_t *now[CARD_SECTORS]; /* each sector after the writes so far */
};

static void plan_write(struct planner *planner, unsigned int sector, const uint8_t *data)
{
	struct card_plan *plan = planner->plan;

	if (!memcmp(planner->now[sector], data, CARD_SECTOR_SIZE))
		return;

	plan->sectors[plan->count] = sector;
	planner->now[sector] = memcpy(plan->data[plan->count++], data, CARD_SECTOR_SIZE);
}

static void plan_range(struct planner *planner, unsigned int first, unsigned int end)
{
	for (unsigned int sector = first; sector < end; sector++)
		plan_write(planner, sector, planner->to->sectors[sector]);
}

static bool differs(const struct planner *planner, unsigned int sector)
{
	return memcmp(planner->from->sectors[sector], planner->to->sectors[sector],
		      CARD_SECTOR_SIZE) != 0;
}

static bool loses_data(const struct planner *planner, const struct card_entry *entry)
{
	for (unsigned int i = 0; i < entry->blocks * CARD_BLOCK_SECTORS; i++) {
		unsigned int was = card_locate_in(planner->from, entry, i);
		unsigned int will_be = card_locate_in(planner->to, entry, i);

		if (differs(planner, was) || will_be != was)
			return true;
	}

	return false;
}

static bool loses_frames(const struct planner *planner, const struct card_entry *entry)
{
	for (unsigned int i = 0; i < entry->blocks; i++)
		if (differs(planner, entry->chain[i]))
			return true;

	return false;
}

static void plan_free(struct planner *planner, unsigned int block)
{
	uint8_t frame[CARD_SECTOR_SIZE];

	frame_init(frame, FRAME_FREE, 0);
	plan_write(planner, block, frame);
}

static bool begins_a_save(const struct card *card, unsigned int block)
{
	return frame_state(card->sectors[block]) == FRAME_FIRST;
}

/* The first frame alone makes a save exist. So it is removed first, and written last. */
static void plan_directory(struct planner *planner, const struct card_listing *old)
{
	for (unsigned int i = 0; i < old->count; i++) {
		const struct card_entry *entry = &old->entries[i];
		unsigned int first = entry->chain[0];

		if (entry->is_deleted || !loses_frames(planner, entry))
			continue;
		if (begins_a_save(planner->to, first))
			plan_free(planner, first);
		else
			plan_range(planner, first, first + 1);
	}
	for (unsigned int block = 1; block < CARD_BLOCKS; block++)
		if (!begins_a_save(planner->to, block))
			plan_range(planner, block, block + 1);
	plan_range(planner, 1, CARD_BLOCKS);
	plan_range(planner, 0, 1);
}

void card_plan(const struct card *from, const struct card *to, struct card_plan *plan)
{
	struct planner planner = { .from = from, .to = to, .plan = plan };
	struct card_listing old;

	plan->count = 0;
	for (int sector = 0; sector < CARD_SECTORS; sector++)
		planner.now[sector] = from->sectors[sector];

	/*
	 * Unlist each save whose data will be overwritten, or a cut would leave it listed and
	 * wrong.
	 */
	card_list(from, &old);
	for (unsigned int i = 0; i < old.count; i++) {
		const struct card_entry *entry = &old.entries[i];

		if (!entry->is_deleted && loses_data(&planner, entry))
			plan_free(&planner, entry->chain[0]);
	}

	plan_range(&planner, FRAME_FIRST_SPARE, CARD_SECTORS);
	plan_range(&planner, FRAME_FIRST_WORN, FRAME_FIRST_SPARE);
	plan_directory(&planner, &old);
}

unsigned int card_plan_run_length(const struct card_plan *plan, unsigned int at)
{
	const unsigned int first = plan->sectors[at];
	unsigned int count = 1;

	while (at + count < plan->count && plan->sectors[at + count] == first + count &&
	       first + count != CARD_BLOCKS)
		count++;

	return count;
}
