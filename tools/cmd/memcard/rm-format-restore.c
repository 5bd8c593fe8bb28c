// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard rm, format and restore. */
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

#define ACTION_SIZE (80 + NAME_LIST_SIZE)

static int delete_save(struct cli *cli, const struct location *location, struct card *card,
		       const void *entry)
{
	(void)cli;
	(void)location;
	card_delete(card, entry);

	return 0;
}

static int remove_from(struct cli *cli, struct location *location)
{
	const struct card_entry *entry;
	char action[ACTION_SIZE];
	int err = location_check_undamaged(cli, location, HINT_RESCUE);

	if (!err)
		err = location_find(cli, location, cli->args[1], &entry);
	if (err)
		return err;

	snprintf(action, sizeof(action), "delete '%s' from", entry->name);
	err = location_change(cli, location, action, delete_save, entry);
	if (err)
		return err;
	if (!cli->json)
		text_print_line(stdout, "deleted: ", entry->name);

	return report_field(cli, "name", text_json(entry->name));
}

static int rm(struct cli *cli)
{
	struct location *location;
	int err = location_open(cli, cli->args[0], LOCATION_CHANGE, &location);

	if (!err)
		err = remove_from(cli, location);
	location_close(location);

	return err;
}

const struct command memcard_rm = {
	.name = "memcard rm",
	.args = "CARD NAME",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(YES),
	.summary = "delete a save",
	.details = "It asks first. Until its blocks are used again, `get --deleted` recovers it.\n",
	.run = rm,
};

static void describe_loss(const struct card_listing *listing, const char *verb,
			  char action[ACTION_SIZE])
{
	unsigned int saves = 0, chosen = 0;
	char names[NAME_LIST_SIZE];

	for (unsigned int i = 0; i < listing->count; i++) {
		if (!listing->entries[i].is_deleted) {
			chosen |= CARD_BLOCK_BIT(listing->entries[i].chain[0]);
			saves++;
		}
	}
	location_list_names(listing, chosen, names);
	snprintf(action, ACTION_SIZE, "%s everything (%u save%s%s%s) on", verb, saves,
		 saves == 1 ? "" : "s", saves ? ": " : "", names);
}

/* Applies @edit to the whole card at @word. @verb names that in the question. */
static int change_all(struct cli *cli, const char *word, const char *verb, location_edit_fn edit,
		      const void *data)
{
	char action[ACTION_SIZE];
	struct location *location;
	int err = location_open(cli, word, LOCATION_CHANGE | LOCATION_CREATE | LOCATION_WHOLE,
				&location);

	if (!err) {
		describe_loss(&location->listing, verb, action);
		err = location_change(cli, location, action, edit, data);
	}
	location_close(location);

	return err;
}

static int empty_card(struct cli *cli, const struct location *location, struct card *card,
		      const void *data)
{
	(void)cli;
	(void)location;
	(void)data;
	card_format(card);

	return 0;
}

static int format(struct cli *cli)
{
	return change_all(cli, cli->args[0], "erase", empty_card, NULL);
}

const struct command memcard_format = {
	.name = "memcard format",
	.args = "CARD",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(YES),
	.summary = "make a card empty, or make a new card file",
	.details = "It asks first, unless the file is new. As on the console, the directory is\n"
		   "cleared and the blocks are not.\n",
	.run = format,
};

static int copy_card(struct cli *cli, const struct location *location, struct card *card,
		     const void *from)
{
	(void)cli;
	(void)location;
	card_restore(card, from);

	return 0;
}

static int check_source(struct cli *cli, const struct location *from)
{
	if (card_formats[from->file.format].is_single)
		return fail(cli, XPLORER_ERR_BAD_FILE, "`xplorer memcard put` adds it to a card.",
			    "%s is one save, and no card", from->name);
	if (from->listing.lacks_data)
		return location_check_undamaged(cli, from, HINT_RESCUE);

	if (!cli->options[OPTION_CARD_FORCE])
		return location_check_undamaged(cli, from, "--force writes it as it is.");

	return 0;
}

static int restore(struct cli *cli)
{
	struct location *from;
	int err = location_open(cli, cli->args[1], LOCATION_WHOLE, &from);

	if (!err)
		err = check_source(cli, from);
	if (!err)
		err = location_fetch_all(cli, from);
	if (!err)
		err = change_all(cli, cli->args[0], "overwrite", copy_card, &from->file.card);
	location_close(from);

	return err;
}

const struct command memcard_restore = {
	.name = "memcard restore",
	.args = "CARD FILE",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(CARD_FORCE) | OPTION(YES),
	.summary = "make a card the same as a card file",
	.details = "It asks first, writes only the sectors that differ, and reads each back. FILE\n"
		   "may also be the other slot.\n"
		   "\n"
		   "    xplorer memcard restore 1 card.mcd\n",
	.run = restore,
};
