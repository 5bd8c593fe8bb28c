// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard put and cp. Of several saves, all go onto the card or none. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

/* No card holds more saves than it has blocks, and each source gives one at least. */
struct save_set {
	unsigned int count, source_count;
	struct save saves[SAVE_BLOCKS_MAX];
	struct location *sources[SAVE_BLOCKS_MAX];
};

static int refuse_too_many(struct cli *cli)
{
	return fail(cli, XPLORER_ERR_CARD_FAILED, "Spread them over several cards.",
		    "those are more saves than the %d that a card holds", SAVE_BLOCKS_MAX);
}

static int take_save(struct cli *cli, const struct location *from, const struct card_entry *entry,
		     struct save_set *set)
{
	if (set->count == SAVE_BLOCKS_MAX)
		return refuse_too_many(cli);
	if (!*entry->name && !cli->options[OPTION_SAVE_NAME])
		return fail(cli, location_error(from), "Give it one with --name.",
			    "the save has no name");

	card_get(&from->file.card, entry, &set->saves[set->count++]);

	return 0;
}

/* A NULL @word takes every save. */
static int take_saves(struct cli *cli, const char *source, const char *word, struct save_set *set)
{
	const struct card_entry *entry = NULL;
	unsigned int chosen = 0;
	struct location *from;
	int err;

	if (set->source_count == SAVE_BLOCKS_MAX)
		return refuse_too_many(cli);

	err = location_open(cli, source, word ? 0 : LOCATION_RENAME, &from);
	set->sources[set->source_count++] = from;
	if (!err)
		err = location_check_named(cli, from);
	if (err)
		return err;

	if (word)
		err = location_find(cli, from, word, &entry);
	else
		err = location_find_all(cli, from, &chosen);
	if (!err && entry)
		chosen = CARD_BLOCK_BIT(entry->chain[0]);
	if (!err)
		err = location_fetch(cli, from, chosen, CARD_SECTORS);

	for (unsigned int i = 0; !err && i < from->listing.count; i++)
		if (chosen & CARD_BLOCK_BIT(from->listing.entries[i].chain[0]))
			err = take_save(cli, from, &from->listing.entries[i], set);

	return err;
}

static int rename_save(struct cli *cli, struct save_set *set, const char *name)
{
	if (set->count != 1)
		return fail_usage(cli, NULL, "--name is for one save, and there are %u",
				  set->count);
	memcpy(set->saves[0].name, name, strlen(name) + 1);

	return 0;
}

static int check_names_differ(struct cli *cli, const struct save_set *set)
{
	for (unsigned int i = 0; i < set->count; i++)
		for (unsigned int before = 0; before < i; before++)
			if (!strcmp(set->saves[i].name, set->saves[before].name))
				return fail(cli, XPLORER_ERR_CARD_FAILED,
					    "A card holds one save of a name. Leave one out.",
					    "two of those saves are named '%s'",
					    set->saves[i].name);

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

static int change_card(struct cli *cli, struct location *to, const struct save_set *set)
{
	char names[NAME_LIST_SIZE], action[NAME_LIST_SIZE + 32];
	unsigned int replaced = 0;

	if (cli->options[OPTION_REPLACE])
		replaced = delete_same_names(to, set, NULL);
	if (!replaced)
		return location_change(cli, to, NULL, add_saves, set);

	location_list_names(&to->listing, replaced, names);
	snprintf(action, sizeof(action), "replace %s on", names);

	return location_change(cli, to, action, add_saves, set);
}

static int put_saves(struct cli *cli, const char *word, const struct save_set *set)
{
	struct location *to;
	int err = location_open(cli, word, LOCATION_CHANGE | LOCATION_CREATE, &to);

	if (!err)
		err = location_check_undamaged(cli, to, HINT_RESCUE);
	if (!err)
		err = change_card(cli, to, set);
	if (!err && to->is_new && !cli->json)
		text_print_line(stdout, "new card: ", to->name);
	if (!err)
		err = report_field(cli, "created", json_boolean(to->is_new));
	location_close(to);
	if (err)
		return err;

	for (unsigned int i = 0; i < set->source_count; i++)
		location_warn_of_name(cli, set->sources[i]);

	return report_saves(cli, set);
}

/* Takes the save @word, or all, from each of @count @sources. */
static int copy(struct cli *cli, char *const *sources, int count, const char *word,
		const char *target)
{
	const char *name = cli->options[OPTION_SAVE_NAME];
	struct save_set *set;
	int err = 0;

	if (name && (!*name || strlen(name) > SAVE_NAME_MAX))
		return fail_usage(cli, NULL, "--name takes 1 to %d bytes", SAVE_NAME_MAX);
	set = calloc(1, sizeof(*set));
	if (!set)
		return fail_no_memory(cli);

	for (int i = 0; !err && i < count; i++)
		err = take_saves(cli, sources[i], word, set);
	if (!err && name)
		err = rename_save(cli, set, name);
	if (!err)
		err = check_names_differ(cli, set);
	if (!err)
		err = put_saves(cli, target, set);

	for (unsigned int i = 0; i < set->source_count; i++)
		location_close(set->sources[i]);
	free(set);

	return err;
}

static int put(struct cli *cli)
{
	return copy(cli, cli->args + 1, cli->arg_count - 1, NULL, cli->args[0]);
}

static int cp(struct cli *cli)
{
	return copy(cli, cli->args, 1, cli->arg_count == 3 ? cli->args[1] : NULL,
		    cli->args[cli->arg_count - 1]);
}

const struct command memcard_put = {
	.name = "memcard put",
	.args = "CARD FILE...",
	.min_args = 2,
	.max_args = INT_MAX,
	.options = OPTION(SAVE_NAME) | OPTION(REPLACE) | OPTION(CARD_FORCE) | OPTION(YES),
	.summary = "add the saves in files to a card",
	.details =
		"All go onto the card, or none. A card file that does not exist is made. A raw\n"
		"save takes its name from its file's, such as Castlevania-BASLUS-00067DRAX01.srm,\n"
		"or from --name.\n"
		"\n"
		"    xplorer memcard put 1 castle.mcs rally.psv\n",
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
