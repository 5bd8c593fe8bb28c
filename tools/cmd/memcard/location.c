// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/location.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/number.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/memcard.h"

#define HINT_LS "`xplorer memcard ls` shows the names."
#define HINT_NAME \
	"A game finds its save by name. `put` and `convert` take it: --name BASLUS-00067DRAX01."

/* "FILE:PART" names a part of a file, unless a file has that whole name. Returns it, or NULL. */
static const struct slot *part_of(const char *word)
{
	const char *colon = strrchr(word, ':');

	if (!colon || colon == word || !access(word, F_OK))
		return NULL;

	return slot_by_name(colon + 1);
}

bool location_split(const char *word, char path[PATH_MAX])
{
	const bool has_part = part_of(word);
	int len = strlen(word);

	if (has_part)
		len = strrchr(word, ':') - word;
	snprintf(path, PATH_MAX, "%.*s", len, word);
	return has_part;
}

int location_foresee(struct cli *cli, const char *word, struct counterpart *foreseen)
{
	const struct volume_format *format = volume_format_of_path(word);
	const struct slot *slot = part_of(word);

	*foreseen = (struct counterpart){ 0 };
	if (slot_is_target(cli, word)) {
		const int err = slot_find(cli, word, &slot);

		if (err)
			return err;
	}

	if (slot)
		*foreseen = (struct counterpart){ .kind = slot->kind, .slot = slot->name };
	else if (format && !card_path_has_suffix(word, ".srm.raw"))
		foreseen->kind = format->parts->kind;

	return 0;
}

struct counterpart location_as_counterpart(const struct location *location)
{
	struct counterpart known = { .kind = location->file.volume.kind,
				     .slot = location->file.part->name };

	if (location->slot)
		known.slot = location->slot->name;
	if (!location_is_single(location))
		known.volume = &location->file.volume;

	return known;
}

static int open_file(struct cli *cli, struct location *location, unsigned int flags,
		     const struct counterpart *other)
{
	static const struct counterpart none;
	const struct slot *part = part_of(location->word);

	location->path = strdup(location->word);
	if (!location->path)
		return fail_no_memory(cli);
	if (part) {
		*strrchr(location->path, ':') = '\0';
		location->part = part;
	}
	if (!other)
		other = &none;

	return location_open_file(cli, location, flags, other);
}

/*
 * Scripts make a PlayStation's card under any name, whichever console is attached. So a name is a
 * slot only if what goes there is no PlayStation's. If nothing does, --force has to say so.
 */
static bool names_slot(struct cli *cli, const char *word, unsigned int flags,
		       const struct counterpart *source)
{
	if (!(flags & LOCATION_CREATE) || slot_is_number(word))
		return slot_is_meant(word);
	if (!slot_is_meant(word))
		return false;

	if (!slot_is_target(cli, word))
		report_warning(
			cli, "If you meant the slot, delete it, and run `xplorer doctor`.",
			"'%s' is taken for a new file, since no console with that slot answers",
			word);
	else if (source->kind == &volume_playstation)
		report_warning(
			cli, "If you meant the slot, delete it, and give that console's saves.",
			"'%s' is taken for a new file, since the saves are a PlayStation's", word);
	else if (!source->kind && !cli->options[OPTION_CARD_FORCE])
		report_warning(cli, "If you meant the slot, delete it, and add --force.",
			       "'%s' is taken for a new file", word);
	else
		return true;
	return false;
}

int location_open(struct cli *cli, const char *word, unsigned int flags,
		  const struct counterpart *other, struct location **out)
{
	struct location *location = calloc(1, sizeof(*location));
	int err;

	*out = location;
	if (!location)
		return fail_no_memory(cli);

	location->word = word;
	if (names_slot(cli, word, flags, other))
		err = location_open_slot(cli, location, flags);
	else if (*word && !word[strspn(word, "0123456789")])
		err = fail_usage(
			cli,
			"A CARD is 1, 2, a name such as pak3, or a file. Put ./ before a file of that name.",
			"there is no slot %s", word);
	else
		err = open_file(cli, location, flags, other);
	if (!err && volume_list(&location->file.volume, &location->listing))
		err = fail_no_memory(cli);

	return err;
}

void location_close(struct location *location)
{
	if (!location)
		return;

	xplorer_card_free(location->card);
	volume_listing_free(&location->listing);
	volume_file_free(&location->file);
	free(location->content.data);
	free(location->path);
	free(location);
}

int location_fetch(struct cli *cli, struct location *location, unsigned int sectors)
{
	if (!location->ops->fetch)
		return 0;

	return location->ops->fetch(cli, location, sectors);
}

int location_fetch_all(struct cli *cli, struct location *location)
{
	if (!location->ops->fetch_all)
		return 0;

	return location->ops->fetch_all(cli, location);
}

int location_error(const struct location *location)
{
	if (location->slot)
		return XPLORER_ERR_CARD_FAILED;

	return XPLORER_ERR_BAD_FILE;
}

/* By its name, as it is or as `ls` prints it, or by "@" and its first block. */
static bool matches(const struct volume_entry *entry, const char *word)
{
	char *printed = text_printable(entry->name);
	bool is_named = !strcmp(entry->name, word) || (printed && !strcmp(printed, word));
	uint32_t block;

	free(printed);

	return is_named || (*word == '@' && !number_parse_count(word + 1, &block) &&
			    block == entry->first_block);
}

static int refuse_missing(struct cli *cli, const struct location *location, const char *word,
			  bool is_of_other_kind)
{
	const struct volume_fault *damage = volume_damage(&location->listing);
	const char *hint = "`xplorer memcard ls --deleted` shows those that are whole.";

	if (is_of_other_kind)
		hint = "It is not deleted: leave out --deleted.";
	if (cli->options[OPTION_DELETED])
		return fail(cli, XPLORER_ERR_INVALID, hint, "%s has no deleted save '%s'",
			    location->name, word);
	if (is_of_other_kind)
		return fail(cli, XPLORER_ERR_INVALID,
			    "`xplorer memcard get --deleted` brings it back.",
			    "%s: the save '%s' is deleted", location->name, word);
	if (damage)
		return fail(cli, location_error(location), HINT_LS, "%s has no save '%s', and %s",
			    location->name, word, damage->text);

	return fail(cli, XPLORER_ERR_INVALID, HINT_LS, "%s has no save '%s'", location->name, word);
}

int location_choose(struct cli *cli, struct location *location, const char *word,
		    const struct volume_entry **found)
{
	bool wants_deleted = cli->options[OPTION_DELETED], is_of_other_kind = false;

	*found = NULL;
	volume_for_each(entry, &location->listing) {
		if (!matches(entry, word))
			continue;
		entry->is_chosen = entry->is_deleted == wants_deleted;
		if (entry->is_deleted != wants_deleted)
			is_of_other_kind = true;
		else if (!*found)
			*found = entry;
		else
			return fail(cli, XPLORER_ERR_INVALID, "Give one of those for the name.",
				    "%s has '%s' more than once: as @%u and @%u", location->name,
				    word, (*found)->first_block, entry->first_block);
	}
	if (!*found)
		return refuse_missing(cli, location, word, is_of_other_kind);

	if ((*found)->health == CARD_BROKEN)
		return fail(cli, location_error(location),
			    "The card's intact saves can still be read.", "%s: %s", location->name,
			    (*found)->fault);
	if ((*found)->health == CARD_DOUBTFUL && !cli->options[OPTION_CARD_FORCE])
		return fail(cli, location_error(location),
			    "--force reads its blocks all the same. They may be the wrong ones.",
			    "%s: %s", location->name, (*found)->fault);

	return 0;
}

int location_choose_all(struct cli *cli, struct location *location)
{
	const bool wants_deleted = cli->options[OPTION_DELETED];
	bool has_chosen = false;

	if (volume_damage(&location->listing) && !cli->options[OPTION_CARD_FORCE])
		return location_check_undamaged(cli, location, "--force copies its intact saves.");

	volume_for_each(entry, &location->listing) {
		if (entry->health)
			report_warning(cli, "", "left out, since %s", entry->fault);
		else
			entry->is_chosen = entry->is_deleted == wants_deleted;
		has_chosen |= entry->is_chosen;
	}
	if (has_chosen)
		return 0;

	return fail(cli, location_error(location),
		    "`xplorer memcard ls --deleted` shows what it has.", "%s has no save to copy",
		    location->name);
}

int location_check_named(struct cli *cli, const struct location *location)
{
	if (location->file.name_trust != SAVE_NAME_UNKNOWN)
		return 0;

	return fail(
		cli, XPLORER_ERR_BAD_FILE, HINT_NAME,
		"%s: a raw save has no name in it, and its name cannot be known from the file's",
		location->name);
}

int location_check_new_name(struct cli *cli, const struct volume_kind *kind)
{
	const char *name = cli->options[OPTION_SAVE_NAME];

	if (name && !kind->name_max)
		return fail_usage(cli, "Leave out --name.", "a save for %s cannot be renamed",
				  kind->title);
	if (name && (!*name || strlen(name) > kind->name_max))
		return fail_usage(cli, NULL, "--name takes 1 to %u bytes", kind->name_max);

	return 0;
}

void location_warn(struct cli *cli, const struct location *location)
{
	const struct volume_file *file = &location->file;

	if (file->name_trust != SAVE_NAME_SURE)
		report_warning(
			cli, HINT_NAME,
			"%s: the name of this raw save cannot be known, so it is called '%s'",
			location->name, location->listing.entries[0].name);
	if (*file->other_parts)
		report_warning(cli, "Name a part behind a colon: FILE:PART.",
			       "%s: this is its part %s, and there are saves in %s too",
			       location->name, file->part->name, file->other_parts);
}

void location_warn_as_source(struct cli *cli, const struct location *location)
{
	const struct format_error *doubt = &location->file.doubt;

	location_warn(cli, location);
	if (*doubt->what)
		report_warning(cli, doubt->next, "%s: %s", location->name, doubt->what);
}

void location_list_names(const struct volume_listing *listing, char text[NAME_LIST_SIZE])
{
	const char *comma = "";
	size_t len = 0;

	*text = '\0';
	volume_for_each(entry, listing) {
		if (!entry->is_chosen)
			continue;
		if (len + strlen(entry->name) + sizeof(", '', ...") > NAME_LIST_SIZE) {
			snprintf(text + len, NAME_LIST_SIZE - len, ", ...");
			return;
		}
		len += snprintf(text + len, NAME_LIST_SIZE - len, "%s'%s'", comma, entry->name);
		comma = ", ";
	}
}

int location_check_same_kind(struct cli *cli, const struct location *from,
			     const struct location *to)
{
	if (from->file.volume.kind == to->file.volume.kind)
		return 0;

	return fail(cli, XPLORER_ERR_BAD_FILE, "`xplorer help memcard` lists the slots and files.",
		    "%s is for %s, and %s is %s", from->name, from->file.volume.kind->title,
		    to->name, to->file.volume.kind->title);
}

int location_fail_restore(struct cli *cli, int err, const struct location *from, const char *target)
{
	if (err == -ENOMEM)
		return fail_no_memory(cli);
	if (err == -ENOSPC)
		return fail(cli, XPLORER_ERR_CARD_FAILED,
			    "Use a larger memory or format, or copy single saves.",
			    "%s is too small for what %s holds", target, from->name);

	return fail(cli, location_error(from), HINT_RESCUE,
		    "%s and %s differ in size, and one of them is damaged", from->name, target);
}

int location_check_undamaged(struct cli *cli, const struct location *location, const char *hint)
{
	const struct volume_fault *damage = volume_damage(&location->listing);
	const char *format_hint =
		"If it should hold saves, run `xplorer memcard backup` first. `xplorer memcard format` makes it an empty card.";

	if (!damage)
		return 0;

	if (location->slot && !slot_is_number(location->word))
		format_hint =
			"If it should hold saves, run `xplorer memcard backup` first. `xplorer memcard format --force` makes it an empty card.";
	if (!location->listing.is_formatted && !location->listing.count)
		return fail(cli, location_error(location), format_hint, "%s is not formatted",
			    location->name);

	return fail(cli, location_error(location), hint, "%s is damaged: %s", location->name,
		    damage->text);
}
