// SPDX-License-Identifier: GPL-2.0-or-later
/* A card in a slot, by its sectors. */
#include <stdlib.h>
#include <string.h>

#include "formats/card/write-plan.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"

_Static_assert(CARD_SECTOR_SIZE == XPLORER_CARD_SECTOR_SIZE && CARD_SECTORS == XPLORER_CARD_SECTORS,
	       "the library means the same cards");

static int read_run(struct cli *cli, struct location *location, unsigned int first,
		    unsigned int count)
{
	return check_call(cli, xplorer_card_read(cli->xp, location->slot, first,
						 location->file.card.sectors[first], count));
}

static int fetch(struct cli *cli, struct location *location, const struct card_entry *entry,
		 unsigned int sectors)
{
	const struct card *card = &location->file.card;
	int err = 0;

	for (unsigned int i = 0, count; !err && i < sectors; i += count) {
		unsigned int first = card_locate_in(card, entry, i);

		count = 1;
		while (i + count < sectors &&
		       card_locate_in(card, entry, i + count) == first + count)
			count++;
		err = read_run(cli, location, first, count);
	}

	return err;
}

static bool is_worn(const struct card *card, unsigned int sector)
{
	return card_locate(card, sector) != sector;
}

/* Its data is in a spare, so it may be unreadable without harm. */
static int read_worn(struct cli *cli, struct location *location, unsigned int sector)
{
	int err = read_run(cli, location, sector, 1);

	if (err != XPLORER_ERR_DAMAGED && err != XPLORER_ERR_CARD_FAILED)
		return err;
	memset(location->file.card.sectors[sector], 0xff, CARD_SECTOR_SIZE);
	report_forget_failure(cli);

	return 0;
}

static int check_directory(struct cli *cli, struct location *location, const void *expected)
{
	uint8_t found[CARD_BLOCKS][CARD_SECTOR_SIZE];
	int err =
		check_call(cli, xplorer_card_read(cli->xp, location->slot, 0, found, CARD_BLOCKS));

	if (err)
		return err;

	return memcmp(found, expected, sizeof(found)) ? location_fail_changed(cli, location) : 0;
}

static int check_same(struct cli *cli, struct location *location)
{
	return check_directory(cli, location, location->file.card.sectors);
}

/* The index is read anew, since another card may have come with the same directory. */
static int fetch_all(struct cli *cli, struct location *location)
{
	const struct card *card = &location->file.card;
	int err = check_same(cli, location);

	if (!err)
		err = read_run(cli, location, CARD_BLOCKS, CARD_INDEX_SECTORS - CARD_BLOCKS);

	for (unsigned int first = CARD_INDEX_SECTORS, end; !err && first < CARD_SECTORS;
	     first = end + 1) {
		end = first;
		while (end < CARD_SECTORS && !is_worn(card, end))
			end++;
		if (end > first)
			err = read_run(cli, location, first, end - first);
		if (!err && end < CARD_SECTORS)
			err = read_worn(cli, location, end);
	}

	return err;
}

static unsigned int run_length(const struct card_plan *plan, unsigned int at)
{
	unsigned int first = plan->sectors[at], count = 1;

	while (at + count < plan->count && plan->sectors[at + count] == first + count &&
	       first + count != CARD_BLOCKS)
		count++;

	return count;
}

/* A sector that does not take its data may be another card's, which the directory can tell. */
static int explain_refusal(struct cli *cli, struct location *location, const void *directory)
{
	uint8_t found[CARD_BLOCKS][CARD_SECTOR_SIZE];

	if (xplorer_card_read(cli->xp, location->slot, 0, found, CARD_BLOCKS) ||
	    !memcmp(found, directory, sizeof(found)))
		return XPLORER_ERR_CARD_FAILED;
	report_forget_failure(cli);

	return location_fail_changed(cli, location);
}

static int follow_plan(struct cli *cli, struct location *location, const struct card_plan *plan)
{
	uint8_t directory[CARD_BLOCKS][CARD_SECTOR_SIZE];
	int err = 0;

	memcpy(directory, location->file.card.sectors, sizeof(directory));
	for (unsigned int at = 0, count; !err && at < plan->count; at += count) {
		unsigned int first = plan->sectors[at];

		count = run_length(plan, at);
		if (first < CARD_BLOCKS && at && plan->sectors[at - 1] >= CARD_BLOCKS)
			err = check_directory(cli, location, directory);
		if (!err)
			err = check_call(cli, xplorer_card_write(cli->xp, location->slot, first,
								 plan->data[at], count));
		if (first < CARD_BLOCKS)
			memcpy(directory[first], plan->data[at], count * CARD_SECTOR_SIZE);
		else if (err == XPLORER_ERR_CARD_FAILED)
			err = explain_refusal(cli, location, directory);
	}

	return err ? err : check_directory(cli, location, directory);
}

static int write_card(struct cli *cli, struct location *location, const struct card *card)
{
	struct card_plan *plan = malloc(sizeof(*plan));
	int err;

	if (!plan)
		return fail_no_memory(cli);

	card_plan(&location->file.card, card, plan);
	err = follow_plan(cli, location, plan);
	if (!err)
		err = report_field(cli, "sectors", json_integer(plan->count));
	free(plan);

	return err;
}

int card_by_sectors_open(struct cli *cli, struct location *location)
{
	static const struct location_ops ops = {
		.lock = slot_lock,
		.unlock = slot_unlock,
		.fetch = fetch,
		.fetch_all = fetch_all,
		.check_same = check_same,
		.write = write_card,
	};

	location->ops = &ops;

	return read_run(cli, location, 0, CARD_INDEX_SECTORS);
}
