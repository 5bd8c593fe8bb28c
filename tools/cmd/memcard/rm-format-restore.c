// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard rm, format and restore. */
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/memcard.h"
#include "tools/cmd/memcard/place.h"

#define DEED_SIZE 80

static int delete_save(struct cli *cli, const struct place *place, struct card *card,
		       const void *entry)
{
	(void)cli;
	(void)place;
	card_delete(card, entry);

	return 0;
}

static int remove_from(struct cli *cli, struct place *place)
{
	const struct card_entry *entry;
	char deed[DEED_SIZE];
	int err = place_check_sound(cli, place, NEXT_RESCUE);

	if (!err)
		err = place_find(cli, place, cli->args[1], &entry);
	if (err)
		return err;

	snprintf(deed, sizeof(deed), "delete '%s' from", entry->name);
	err = place_change(cli, place, deed, delete_save, entry);
	if (err)
		return err;
	if (!cli->json)
		text_print_line(stdout, "deleted: ", entry->name);

	return report_field(cli, "name", text_json(entry->name));
}

static int rm(struct cli *cli)
{
	struct place *place;
	int err = place_open(cli, cli->args[0], PLACE_CHANGE, &place);

	if (!err)
		err = remove_from(cli, place);
	place_close(place);

	return err;
}

const struct command memcard_rm = {
	.name = "memcard rm",
	.args = "CARD NAME",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(YES),
	.summary = "delete a save",
	.details = "It asks first. Until its blocks are used again, `get --deleted` has it back.\n",
	.run = rm,
};

/* Does to the whole card at @word what @verb tells. */
static int change_all(struct cli *cli, const char *word, const char *verb, place_edit_fn edit,
		      const void *data)
{
	unsigned int saves = 0;
	char deed[DEED_SIZE];
	struct place *place;
	int err = place_open(cli, word, PLACE_CHANGE | PLACE_CREATE | PLACE_WHOLE, &place);

	if (!err) {
		for (unsigned int i = 0; i < place->listing.count; i++)
			saves += !place->listing.entries[i].is_deleted;
		snprintf(deed, sizeof(deed), "%s everything (%u save%s) on", verb, saves,
			 saves == 1 ? "" : "s");
		err = place_change(cli, place, deed, edit, data);
	}
	place_close(place);

	return err;
}

static int empty_card(struct cli *cli, const struct place *place, struct card *card,
		      const void *data)
{
	(void)cli;
	(void)place;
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

static int copy_card(struct cli *cli, const struct place *place, struct card *card,
		     const void *from)
{
	(void)cli;
	(void)place;
	card_restore(card, from);

	return 0;
}

static int check_source(struct cli *cli, const struct place *from)
{
	if (card_formats[from->file.format].is_single)
		return fail(cli, XPLORER_ERR_BAD_FILE, "`xplorer memcard put` adds it to a card.",
			    "%s is one save, and no card", from->name);
	if (from->listing.lacks_data)
		return place_check_sound(cli, from, NEXT_RESCUE);

	return cli->options[OPTION_CARD_FORCE]
		       ? 0
		       : place_check_sound(cli, from, "--force writes it as it is.");
}

static int restore(struct cli *cli)
{
	struct place *from;
	int err = place_open(cli, cli->args[1], PLACE_WHOLE, &from);

	if (!err)
		err = check_source(cli, from);
	if (!err)
		err = place_fetch_all(cli, from);
	if (!err)
		err = change_all(cli, cli->args[0], "overwrite", copy_card, &from->file.card);
	place_close(from);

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
