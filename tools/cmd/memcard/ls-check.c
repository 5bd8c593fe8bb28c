// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard ls and check. */
#include <stdlib.h>

#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

static const char *condition_of(const struct card_entry *entry)
{
	if (entry->is_deleted)
		return "deleted";

	return entry->health ? "damaged" : "intact";
}

static int show_save(struct cli *cli, const struct location *location,
		     const struct card_entry *entry)
{
	const struct card *card = &location->file.card;
	const char *region = save_region(entry->name);
	char title[SAVE_TITLE_SIZE];
	char *name;

	save_title(card->sectors[card_locate_in(card, entry, 0)], title);
	if (cli->json) {
		json_t *save = json_pack("{s:o, s:i, s:s?, s:o, s:i, s:s}", "name",
					 text_json(entry->name), "blocks", entry->blocks, "region",
					 region, "title", text_json(title), "first_block",
					 entry->chain[0], "condition", condition_of(entry));

		return report_member(cli, "saves", save);
	}

	name = text_printable(entry->name);
	if (!name)
		return fail_no_memory(cli);
	printf("%-20s  %6u  %-7s  @%-2u  ", name, entry->blocks, region ? region : "-",
	       entry->chain[0]);
	if (entry->is_deleted || entry->health)
		printf("(%s) ", condition_of(entry));
	text_print_line(stdout, "", title);
	free(name);

	return 0;
}

static int begin_result(struct cli *cli, const struct location *location, const char *list)
{
	const char *format = location->slot ? NULL : card_formats[location->file.format].name;

	return report_result(cli, json_pack("{s:o, s:s?, s:i, s:[]}", "card",
					    text_json(location->word), "format", format,
					    "free_blocks", location->listing.free_blocks, list));
}

static int list(struct cli *cli, struct location *location)
{
	const struct card_listing *listing = &location->listing;
	unsigned int shown = 0;
	int err;

	for (unsigned int i = 0; i < listing->count; i++)
		if (!listing->entries[i].is_deleted || cli->options[OPTION_DELETED])
			shown |= CARD_BLOCK_BIT(listing->entries[i].chain[0]);

	err = location_fetch(cli, location, shown, 1);
	if (!err)
		err = begin_result(cli, location, "saves");
	if (!err && !cli->json && shown)
		printf("%-20s  BLOCKS  REGION   AT   TITLE\n", "NAME");
	for (unsigned int i = 0; !err && i < listing->count; i++)
		if (shown & CARD_BLOCK_BIT(listing->entries[i].chain[0]))
			err = show_save(cli, location, &listing->entries[i]);
	if (!err)
		err = location_check_undamaged(cli, location,
					       "Its intact saves can still be read.");
	if (!err && !cli->json && !card_formats[location->file.format].is_single)
		printf("%u of %d blocks free\n", listing->free_blocks, SAVE_BLOCKS_MAX);
	location_warn_of_name(cli, location);

	return err;
}

static int ls(struct cli *cli)
{
	struct location *location;
	int err = location_open(cli, cli->args[0], 0, &location);

	if (!err)
		err = list(cli, location);
	location_close(location);

	return err;
}

const struct command memcard_ls = {
	.name = "memcard ls",
	.args = "CARD",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(DELETED),
	.summary = "list the saves",
	.details =
		"Shows each save's name, blocks, region, first block and title. A damaged card is\n"
		"listed too, and the exit status is then 1.\n",
	.run = ls,
};

static int show_fault(struct cli *cli, const struct card_fault *fault)
{
	json_t *row = json_pack("{s:i, s:b, s:o}", "block", fault->block, "harmless",
				fault->is_harmless, "message", text_json(fault->text));

	if (!cli->json)
		text_print_line(stdout, fault->is_harmless ? "note: " : "fault: ", fault->text);

	return report_member(cli, "faults", row);
}

static int check(struct cli *cli)
{
	struct location *location;
	int err = location_open(cli, cli->args[0], LOCATION_WHOLE, &location);

	if (!err)
		err = begin_result(cli, location, "faults");
	for (unsigned int i = 0; !err && i < location->listing.fault_count; i++)
		err = show_fault(cli, &location->listing.faults[i]);
	if (!err)
		err = location_check_undamaged(cli, location, HINT_RESCUE);
	if (!err)
		err = location_fetch_all(cli, location);
	if (!err && !cli->json)
		printf("no damage; %u of %d blocks free\n", location->listing.free_blocks,
		       SAVE_BLOCKS_MAX);
	location_close(location);

	return err;
}

const struct command memcard_check = {
	.name = "memcard check",
	.args = "CARD",
	.min_args = 1,
	.max_args = 1,
	.summary = "look for damage, and change nothing",
	.details = "Names each fault of the directory and of the block chains. In a slot, it also\n"
		   "reads every sector. The exit status is 1 for a fault, and 0 for a mere note.\n",
	.run = check,
};
