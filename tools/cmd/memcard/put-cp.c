// SPDX-License-Identifier: GPL-2.0-or-later
/* memcard put and cp. Of several saves, all go onto the card or none. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "formats/array.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"
#include "tools/cmd/memcard/memcard.h"

struct save_set {
	struct volume_save *saves;
	uint32_t count, room;
	struct location **sources; /* room for all of the command line's */
	unsigned int source_count;
};

static int take_save(struct cli *cli, const struct location *from, const struct volume_entry *entry,
		     struct save_set *set)
{
	const unsigned int most = from->file.volume.kind->max_saves;
	struct volume_save *saves;

	if (most && set->count == most)
		return fail(cli, XPLORER_ERR_CARD_FAILED, "Spread them over several cards.",
			    "those are more saves than the %u that a card holds", most);
	if (!*entry->name && !cli->options[OPTION_SAVE_NAME])
		return fail(cli, location_error(from), "Give it one with --name.",
			    "the save has no name");

	saves = array_make_room(set->saves, sizeof(*saves), set->count, &set->room);
	if (!saves)
		return fail_no_memory(cli);
	set->saves = saves;
	if (volume_get(&from->file.volume, entry, &saves[set->count++]))
		return fail_no_memory(cli);

	return 0;
}

/* A NULL @word takes every save. */
static int take_saves(struct cli *cli, const char *source, const char *word,
		      const struct counterpart *target, struct save_set *set)
{
	const struct volume_entry *found;
	unsigned int flags = LOCATION_RENAME;
	struct location *from;
	int err;

	if (word)
		flags = 0;
	err = location_open(cli, source, flags, target, &from);
	set->sources[set->source_count++] = from;
	if (!err)
		err = location_check_named(cli, from);
	if (!err)
		err = location_check_same_kind(cli, from, set->sources[0]);
	if (err)
		return err;

	if (word)
		err = location_choose(cli, from, word, &found);
	else
		err = location_choose_all(cli, from);
	if (!err)
		err = location_fetch(cli, from, CARD_SECTORS);

	volume_for_each(entry, &from->listing)
		if (!err && entry->is_chosen)
			err = take_save(cli, from, entry, set);

	return err;
}

static int rename_save(struct cli *cli, struct save_set *set, const char *name)
{
	int err;

	if (set->count != 1)
		return fail_usage(cli, NULL, "--name is for one save, and there are %u",
				  set->count);

	err = location_check_new_name(cli, set->saves[0].kind);
	if (err)
		return err;
	strncpy(set->saves[0].name, name, VOLUME_NAME_SIZE - 1);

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

/* Chooses the saves of @to that --replace deletes, and returns whether there are any. */
static bool choose_replaced(const struct cli *cli, struct location *to, const struct save_set *set)
{
	bool has_chosen = false;

	for (unsigned int i = 0; cli->options[OPTION_REPLACE] && i < set->count; i++) {
		struct volume_entry *old = volume_find(&to->listing, set->saves[i].name);

		if (old) {
			old->is_chosen = true;
			has_chosen = true;
		}
	}

	return has_chosen;
}

static int refuse_full(struct cli *cli, const struct location *location, const struct save_set *set)
{
	const struct volume *volume = &location->file.volume;
	unsigned int needed = 0, free_blocks = location->listing.free_blocks;
	const char *hint = "Make room with `xplorer memcard rm`, or use another card.";

	for (unsigned int i = 0; i < set->count; i++)
		needed += volume->kind->count_blocks(volume, &set->saves[i]);
	volume_for_each(entry, &location->listing)
		if (entry->is_chosen)
			free_blocks += entry->blocks;

	if (needed <= free_blocks)
		return fail(cli, XPLORER_ERR_CARD_FAILED, hint,
			    "%s is too full: it holds %u saves at most", location->name,
			    volume->kind->max_saves);

	return fail(cli, XPLORER_ERR_CARD_FAILED, hint,
		    "%s is too full: it has %u of %u blocks free, and this needs %u",
		    location->name, free_blocks, location->listing.total_blocks, needed);
}

/* A save that is replaced keeps its blocks for as long as others are free. */
static int add_saves(struct cli *cli, const struct location *location, struct volume *volume,
		     const void *data)
{
	const struct save_set *set = data;

	volume_for_each(entry, &location->listing)
		if (entry->is_chosen && volume->kind->remove(volume, entry))
			return fail_no_memory(cli);

	for (unsigned int i = 0; i < set->count; i++) {
		const int err = volume_put(volume, &set->saves[i], &location->file.volume);
		const char *hint = "--replace deletes that one.";

		if (volume->kind->name_max)
			hint = "--replace deletes that one, and --name gives this one another name.";
		if (err == -EEXIST)
			return fail(cli, XPLORER_ERR_CARD_FAILED, hint,
				    "a save named '%s' already exists on %s", set->saves[i].name,
				    location->name);
		if (err == -ENOSPC)
			return refuse_full(cli, location, set);
		if (err)
			return fail_no_memory(cli);
	}

	return 0;
}

static int report_saves(struct cli *cli, const struct volume *volume, const struct save_set *set)
{
	int err = report_field(cli, "saves", json_array());

	for (unsigned int i = 0; !err && i < set->count; i++) {
		const struct volume_save *save = &set->saves[i];

		if (!cli->json)
			text_print_line(stdout, "added: ", save->name);
		err = report_member(cli, "saves",
				    json_pack("{s:o, s:i}", "name", text_json(save->name), "blocks",
					      volume->kind->count_blocks(volume, save)));
	}
	return err;
}

static int change_card(struct cli *cli, struct location *to, const struct save_set *set)
{
	char names[NAME_LIST_SIZE], action[NAME_LIST_SIZE + 32];

	if (!choose_replaced(cli, to, set))
		return location_change(cli, to, NULL, add_saves, set);

	location_list_names(&to->listing, names);
	snprintf(action, sizeof(action), "replace %s on", names);

	return location_change(cli, to, action, add_saves, set);
}

static int put_saves(struct cli *cli, const char *word, const struct save_set *set)
{
	const struct counterpart source = location_as_counterpart(set->sources[0]);
	struct location *to;
	int err = location_open(cli, word, LOCATION_CHANGE | LOCATION_CREATE, &source, &to);

	if (!err)
		err = location_check_same_kind(cli, set->sources[0], to);
	if (!err)
		err = location_check_undamaged(cli, to, HINT_RESCUE);
	if (!err)
		err = change_card(cli, to, set);
	if (!err && to->is_new && !cli->json)
		text_print_line(stdout, "new card: ", to->name);
	if (!err)
		err = report_field(cli, "created", json_boolean(to->is_new));
	for (unsigned int i = 0; !err && i < set->source_count; i++)
		location_warn_as_source(cli, set->sources[i]);
	if (!err)
		err = report_saves(cli, &to->file.volume, set);
	location_close(to);

	return err;
}

/* Takes the save @word, or all, from each of @count @sources. */
static int copy(struct cli *cli, char *const *sources, int count, const char *word,
		const char *target)
{
	const char *name = cli->options[OPTION_SAVE_NAME];
	struct save_set set = { 0 };
	struct counterpart foreseen;
	int err;

	/* No kind has longer names. */
	err = location_check_new_name(cli, &volume_playstation);
	if (!err)
		err = location_foresee(cli, target, &foreseen);
	if (err)
		return err;

	set.sources = calloc(count, sizeof(struct location *));
	if (!set.sources)
		return fail_no_memory(cli);

	for (int i = 0; !err && i < count; i++)
		err = take_saves(cli, sources[i], word, &foreseen, &set);
	if (!err && name)
		err = rename_save(cli, &set, name);
	if (!err)
		err = check_names_differ(cli, &set);
	if (!err)
		err = put_saves(cli, target, &set);

	for (unsigned int i = 0; i < set.source_count; i++)
		location_close(set.sources[i]);
	for (unsigned int i = 0; i < set.count; i++)
		free(set.saves[i].data);
	free(set.sources);
	free(set.saves);

	return err;
}

static int put(struct cli *cli)
{
	return copy(cli, cli->args + 1, cli->arg_count - 1, NULL, cli->args[0]);
}

static int cp(struct cli *cli)
{
	if (cli->arg_count == 3)
		return copy(cli, cli->args, 1, cli->args[1], cli->args[2]);

	return copy(cli, cli->args, 1, NULL, cli->args[1]);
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
