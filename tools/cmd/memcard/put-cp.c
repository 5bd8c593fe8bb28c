// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard put and cp. Of several saves, all go onto the card or none. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

struct save_set {
	unsigned int count;
	struct save saves[SAVE_BLOCKS_MAX];
};

static int choose_all(struct cli *cli, const struct location *from, unsigned int *chosen)
{
	const struct card_listing *listing = &from->listing;
	bool wants_deleted = cli->options[OPTION_DELETED];

	if (card_damage(listing) && !cli->options[OPTION_CARD_FORCE])
		return location_check_undamaged(cli, from, "--force copies its intact saves.");

	for (unsigned int i = 0; i < listing->count; i++) {
		const struct card_entry *entry = &listing->entries[i];

		if (entry->health)
			text_print_line(stderr, "xplorer: note: left out, since ", entry->fault);
		else if (entry->is_deleted == wants_deleted)
			*chosen |= CARD_BLOCK_BIT(entry->chain[0]);
	}
	if (*chosen)
		return 0;

	return fail(cli, location_error(from), "`xplorer memcard ls --deleted` shows what it has.",
		    "%s has no save to copy", from->name);
}

static int rename_save(struct cli *cli, struct save_set *set, const char *name)
{
	if (set->count != 1)
		return fail_usage(cli, NULL, "--name is for one save, and there are %u",
				  set->count);
	memcpy(set->saves[0].name, name, strlen(name) + 1);

	return 0;
}

/* A NULL @word takes every save. */
static int take_saves(struct cli *cli, struct location *from, const char *word,
		      struct save_set *set)
{
	const char *name = cli->options[OPTION_SAVE_NAME];
	const struct card_entry *entry = NULL;
	unsigned int chosen = 0;
	int err;

	if (word)
		err = location_find(cli, from, word, &entry);
	else
		err = choose_all(cli, from, &chosen);
	if (!err && entry)
		chosen = CARD_BLOCK_BIT(entry->chain[0]);
	if (!err)
		err = location_fetch(cli, from, chosen, CARD_SECTORS);
	if (err)
		return err;

	for (unsigned int i = 0; i < from->listing.count; i++)
		if (chosen & CARD_BLOCK_BIT(from->listing.entries[i].chain[0]))
			card_get(&from->file.card, &from->listing.entries[i],
				 &set->saves[set->count++]);
	if (name)
		return rename_save(cli, set, name);
	if (!*set->saves[0].name)
		return fail(cli, location_error(from), "Give it one with --name.",
			    "the save has no name");

	if (from->file.format == CARD_FORMAT_RAW && !save_region(set->saves[0].name))
		text_print_line(
			stderr,
			"xplorer: note: a game finds its save by name (--name), and this one gets: ",
			set->saves[0].name);

	return 0;
}

/* Returns the set of blocks that it frees. With a NULL @card it only computes that. */
static unsigned int delete_same_names(const struct location *location, const struct save_set *set,
				      struct card *card)
{
	unsigned int freed = 0;

	for (unsigned int i = 0; i < set->count; i++) {
		const struct card_entry *old = card_find(&location->listing, set->saves[i].name);

		if (old && !(freed & old->block_set)) {
			if (card)
				card_delete(card, old);
			freed |= old->block_set;
		}
	}

	return freed;
}

static int refuse_full(struct cli *cli, const struct location *location, const struct save_set *set,
		       unsigned int freed)
{
	unsigned int needed = 0;

	for (unsigned int i = 0; i < set->count; i++)
		needed += set->saves[i].blocks;

	return fail(cli, XPLORER_ERR_CARD_FAILED,
		    "Make room with `xplorer memcard rm`, or use another card.",
		    "%s is too full: it has %u of %d blocks free, and this needs %u",
		    location->name, location->listing.free_blocks + __builtin_popcount(freed),
		    SAVE_BLOCKS_MAX, needed);
}

/* A save that is replaced keeps its blocks for as long as others are free. */
static int add_saves(struct cli *cli, const struct location *location, struct card *card,
		     const void *data)
{
	const struct save_set *set = data;
	unsigned int freed = 0;

	if (cli->options[OPTION_REPLACE])
		freed = delete_same_names(location, set, card);

	for (unsigned int i = 0; i < set->count; i++) {
		int err = card_put(card, &set->saves[i], freed);

		if (err == -EEXIST)
			return fail(
				cli, XPLORER_ERR_CARD_FAILED,
				"--replace deletes that one, and --name gives this one another name.",
				"a save named '%s' already exists on %s", set->saves[i].name,
				location->name);
		if (err)
			return refuse_full(cli, location, set, freed);
	}

	return 0;
}

static int report_saves(struct cli *cli, const struct save_set *set)
{
	int err = report_field(cli, "saves", json_array());

	for (const struct save *save = set->saves; !err && save < set->saves + set->count; save++) {
		if (!cli->json)
			text_print_line(stdout, "added: ", save->name);
		err = report_member(cli, "saves",
				    json_pack("{s:o, s:i}", "name", text_json(save->name), "blocks",
					      save->blocks));
	}
	return err;
}

static int put_saves(struct cli *cli, const char *word, const struct save_set *set)
{
	const char *action = NULL;
	struct location *to;
	int err = location_open(cli, word, LOCATION_CHANGE, &to);

	if (!err)
		err = location_check_undamaged(cli, to, HINT_RESCUE);
	if (!err && cli->options[OPTION_REPLACE] && delete_same_names(to, set, NULL))
		action = set->count > 1 ? "replace the saves of the same names on"
					: "replace the save of the same name on";
	if (!err)
		err = location_change(cli, to, action, add_saves, set);
	location_close(to);
	if (err)
		return err;

	return report_saves(cli, set);
}

static int copy(struct cli *cli, const char *source, const char *word, const char *target)
{
	const char *name = cli->options[OPTION_SAVE_NAME];
	struct location *from;
	struct save_set *set;
	int err;

	if (name && (!*name || strlen(name) > SAVE_NAME_MAX))
		return fail_usage(cli, NULL, "--name takes 1 to %d bytes", SAVE_NAME_MAX);
	set = calloc(1, sizeof(*set));
	if (!set)
		return fail_no_memory(cli);

	err = location_open(cli, source, word ? 0 : LOCATION_RENAME, &from);
	if (!err)
		err = take_saves(cli, from, word, set);
	if (!err)
		err = put_saves(cli, target, set);
	location_close(from);
	free(set);

	return err;
}

static int put(struct cli *cli)
{
	return copy(cli, cli->args[1], NULL, cli->args[0]);
}

static int cp(struct cli *cli)
{
	return copy(cli, cli->args[0], cli->arg_count == 3 ? cli->args[1] : NULL,
		    cli->args[cli->arg_count - 1]);
}

const struct command memcard_put = {
	.name = "memcard put",
	.args = "CARD FILE",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(SAVE_NAME) | OPTION(REPLACE) | OPTION(CARD_FORCE) | OPTION(YES),
	.summary = "add the save in a file to a card",
	.details = "If FILE is a card, all of its saves are added. A raw save is named after its\n"
		   "file, less .raw or .bin, unless --name is given.\n"
		   "\n"
		   "    xplorer memcard put 1 castle.mcs\n",
	.run = put,
};

const struct command memcard_cp = {
	.name = "memcard cp",
	.args = "CARD [NAME] TO",
	.min_args = 2,
	.max_args = 3,
	.options = OPTION(DELETED) | OPTION(SAVE_NAME) | OPTION(REPLACE) | OPTION(CARD_FORCE) |
		   OPTION(YES),
	.summary = "copy one save, or all, to the card TO",
	.details = "The two may be the same card: with --deleted, that brings a save back.\n"
		   "\n"
		   "    xplorer memcard cp emulator.mcd BASLUS-00067DRAX01 2\n",
	.run = cp,
};
