// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard rm, format and restore. */
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

#define ACTION_SIZE (80 + NAME_LIST_SIZE)

static int delete_save(struct cli *cli, const struct location *location, struct volume *volume,
		       const void *entry)
{
	(void)location;
	if (volume->kind->remove(volume, entry))
		return fail_no_memory(cli);

	return 0;
}

static int remove_from(struct cli *cli, struct location *location)
{
	const struct volume_entry *entry;
	char action[ACTION_SIZE];
	int err = location_check_undamaged(cli, location, HINT_RESCUE);

	if (!err)
		err = location_choose(cli, location, cli->args[1], &entry);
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
	int err = location_open(cli, cli->args[0], LOCATION_CHANGE, NULL, &location);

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
	.options = OPTION(CARD_FORCE) | OPTION(YES),
	.summary = "delete a save",
	.details =
		"It asks first. On a PlayStation or a Saturn the save can be brought back until\n"
		"its blocks are used again:\n"
		"\n"
		"    xplorer memcard cp --deleted 1 NAME 1\n",
	.run = rm,
};

static void describe_loss(const struct volume_listing *listing, const char *verb,
			  char action[ACTION_SIZE])
{
	char names[NAME_LIST_SIZE];
	unsigned int saves = 0;

	volume_for_each(entry, listing) {
		entry->is_chosen = !entry->is_deleted;
		saves += entry->is_chosen;
	}
	location_list_names(listing, names);
	if (!saves)
		snprintf(action, ACTION_SIZE, "%s everything (0 saves) on", verb);
	else if (saves == 1)
		snprintf(action, ACTION_SIZE, "%s everything (1 save: %s) on", verb, names);
	else
		snprintf(action, ACTION_SIZE, "%s everything (%u saves: %s) on", verb, saves,
			 names);
}

/* Applies @edit to the whole card. @verb names that in the question. @from may be NULL. */
static int change_all(struct cli *cli, const char *verb, location_edit_fn edit,
		      const struct location *from)
{
	struct counterpart source = { 0 };
	char action[ACTION_SIZE];
	struct location *location;
	int err;

	if (from)
		source = location_as_counterpart(from);
	err = location_open(cli, cli->args[0], LOCATION_CHANGE | LOCATION_CREATE | LOCATION_WHOLE,
			    &source, &location);
	if (!err && from)
		err = location_check_same_kind(cli, from, location);
	if (!err) {
		describe_loss(&location->listing, verb, action);
		err = location_change(cli, location, action, edit, from);
	}
	if (!err)
		location_warn(cli, location);
	location_close(location);

	return err;
}

static int empty_card(struct cli *cli, const struct location *location, struct volume *volume,
		      const void *data)
{
	const int err = volume->kind->format(volume);

	(void)data;
	if (err == -EINVAL)
		return fail(cli, location_error(location), "Format a new file.",
			    "%s has a size that no memory has", location->name);
	if (err)
		return fail_no_memory(cli);

	return 0;
}

static int format(struct cli *cli)
{
	return change_all(cli, "erase", empty_card, NULL);
}

const struct command memcard_format = {
	.name = "memcard format",
	.args = "CARD",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(CARD_FORCE) | OPTION(YES),
	.summary = "make a card empty, or make a new card file",
	.details = "It asks first, unless the file is new. The end of a new file's name chooses\n"
		   "the console and the format. A slot that is given by its name needs --force,\n"
		   "or else that name is a new file's.\n",
	.run = format,
};

static int copy_card(struct cli *cli, const struct location *location, struct volume *volume,
		     const void *data)
{
	const struct location *from = data;
	const int err = volume_restore(volume, &from->file.volume);

	if (err)
		return location_fail_restore(cli, err, from, location->name);

	return 0;
}

/* The copy has them too. */
static void warn_of_faults(struct cli *cli, const struct location *from)
{
	for (uint32_t i = 0; i < from->listing.fault_count; i++)
		if (from->listing.faults[i].is_harmless)
			report_warning(cli,
				       "`xplorer memcard cp` to a new card leaves that behind.",
				       "%s: %s", from->name, from->listing.faults[i].text);
}

static int check_source(struct cli *cli, const struct location *from)
{
	if (location_is_single(from))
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
	struct counterpart target;
	struct location *from;
	int err = location_foresee(cli, cli->args[0], &target);

	if (err)
		return err;

	err = location_open(cli, cli->args[1], LOCATION_WHOLE, &target, &from);
	if (!err)
		err = check_source(cli, from);
	if (!err)
		err = location_fetch_all(cli, from);
	if (!err) {
		location_warn_as_source(cli, from);
		warn_of_faults(cli, from);
		err = change_all(cli, "overwrite", copy_card, from);
	}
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
