// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard ls and check. */
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

/* Of the name's column, unless a name is longer. */
#define NAME_WIDTH 20

static const char *condition_of(const struct volume_entry *entry)
{
	if (entry->is_deleted)
		return "deleted";
	if (entry->health)
		return "damaged";

	return "intact";
}

/* The widths of the columns that grow. */
struct columns {
	int name, first_block;
};

static struct columns measure(const struct volume_listing *listing)
{
	struct columns columns = { NAME_WIDTH, 2 };

	volume_for_each(entry, listing) {
		if (!entry->is_chosen)
			continue;
		columns.name = MAX(columns.name, (int)strlen(entry->name));
		columns.first_block =
			MAX(columns.first_block, snprintf(NULL, 0, "%u", entry->first_block));
	}

	return columns;
}

static int show_save(struct cli *cli, const struct volume *volume, const struct volume_entry *entry,
		     struct columns columns)
{
	const char *region = entry->region;
	char title[VOLUME_TITLE_SIZE];
	char *name;

	volume->kind->get_title(volume, entry, title);
	if (cli->json) {
		json_t *save = json_pack("{s:o, s:i, s:s?, s:o, s:i, s:s}", "name",
					 text_json(entry->name), "blocks", entry->blocks, "region",
					 region, "title", text_json(title), "first_block",
					 entry->first_block, "condition", condition_of(entry));

		return report_member(cli, "saves", save);
	}

	name = text_printable(entry->name);
	if (!name)
		return fail_no_memory(cli);
	if (!region)
		region = "-";
	printf("%-*s  %6u  %-7s  @%-*u  ", columns.name, name, entry->blocks, region,
	       columns.first_block, entry->first_block);
	if (entry->is_deleted || entry->health)
		printf("(%s) ", condition_of(entry));
	text_print_line(stdout, "", title);
	free(name);

	return 0;
}

static int begin_result(struct cli *cli, const struct location *location, const char *list)
{
	const struct volume_file *file = &location->file;
	const char *format = NULL;

	if (!location->slot)
		format = file->format->label->name;

	return report_result(cli,
			     json_pack("{s:o, s:s, s:s?, s:s?, s:i, s:i, s:[]}", "card",
				       text_json(location->word), "kind", file->volume.kind->name,
				       "format", format, "part", file->part->name, "free_blocks",
				       location->listing.free_blocks, "total_blocks",
				       location->listing.total_blocks, list));
}

static int list(struct cli *cli, struct location *location)
{
	const struct volume_listing *listing = &location->listing;
	struct columns columns;
	bool has_rows = false;
	int err;

	volume_for_each(entry, listing) {
		entry->is_chosen = !entry->is_deleted || cli->options[OPTION_DELETED];
		has_rows |= entry->is_chosen;
	}
	columns = measure(listing);

	err = location_fetch(cli, location, 1);
	if (!err)
		err = begin_result(cli, location, "saves");
	if (!err && !cli->json && has_rows)
		printf("%-*s  BLOCKS  REGION   %-*s   TITLE\n", columns.name, "NAME",
		       columns.first_block, "AT");
	volume_for_each(entry, listing)
		if (!err && entry->is_chosen)
			err = show_save(cli, &location->file.volume, entry, columns);
	if (!err)
		err = location_check_undamaged(cli, location,
					       "Its intact saves can still be read.");
	if (!err && !cli->json && !location_is_single(location))
		printf("%u of %u blocks free\n", listing->free_blocks, listing->total_blocks);
	location_warn(cli, location);

	return err;
}

static int ls(struct cli *cli)
{
	struct location *location;
	int err = location_open(cli, cli->args[0], 0, NULL, &location);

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

static int show_fault(struct cli *cli, const struct volume_fault *fault)
{
	json_t *row = json_pack("{s:i, s:b, s:o}", "block", fault->block, "harmless",
				fault->is_harmless, "message", text_json(fault->text));

	if (!cli->json && fault->is_harmless)
		text_print_line(stdout, "note: ", fault->text);
	else if (!cli->json)
		text_print_line(stdout, "fault: ", fault->text);

	return report_member(cli, "faults", row);
}

static int check(struct cli *cli)
{
	struct location *location;
	int err = location_open(cli, cli->args[0], LOCATION_WHOLE, NULL, &location);

	if (!err)
		err = begin_result(cli, location, "faults");
	for (unsigned int i = 0; !err && i < location->listing.fault_count; i++)
		err = show_fault(cli, &location->listing.faults[i]);
	if (!err)
		err = location_check_undamaged(cli, location, HINT_RESCUE);
	if (!err)
		err = location_fetch_all(cli, location);
	if (!err && !cli->json)
		printf("no damage; %u of %u blocks free\n", location->listing.free_blocks,
		       location->listing.total_blocks);
	if (!err)
		location_warn(cli, location);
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
