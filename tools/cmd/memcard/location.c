// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/location.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/number.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"

#define HINT_LS "`xplorer memcard ls` shows the names."
#define HINT_NAME \
	"A game finds its save by name. `put` and `convert` take it: --name BASLUS-00067DRAX01."

unsigned int location_slot_of(const char *word)
{
	if (!strcmp(word, "1"))
		return 1;
	if (!strcmp(word, "2"))
		return 2;

	return 0;
}

int location_open(struct cli *cli, const char *word, unsigned int flags, struct location **out)
{
	struct location *location = calloc(1, sizeof(*location));
	int err;

	*out = location;
	if (!location)
		return fail_no_memory(cli);

	location->word = word;
	location->slot = location_slot_of(word);
	if (location->slot)
		err = location_open_slot(cli, location, flags);
	else if (*word && !word[strspn(word, "0123456789")])
		err = fail_usage(cli,
				 "A CARD is 1, 2 or a file. Put ./ before a file of that name.",
				 "there is no slot %s", word);
	else
		err = location_open_file(cli, location, flags);
	if (!err)
		card_list(&location->file.card, &location->listing);

	return err;
}

void location_close(struct location *location)
{
	if (!location)
		return;

	xplorer_card_free(location->card);
	free(location->content.data);
	free(location);
}

int location_fetch(struct cli *cli, struct location *location, unsigned int blocks,
		   unsigned int sectors)
{
	if (!location->ops->fetch || !blocks)
		return 0;

	return location->ops->fetch(cli, location, blocks, sectors);
}

int location_fetch_all(struct cli *cli, struct location *location)
{
	if (!location->ops->fetch_all)
		return 0;

	return location->ops->fetch_all(cli, location);
}

int location_error(const struct location *location)
{
	return location->slot ? XPLORER_ERR_CARD_FAILED : XPLORER_ERR_BAD_FILE;
}

/* By its name, as it is or as `ls` prints it, or by "@" and its first block. */
static bool matches(const struct card_entry *entry, const char *word)
{
	char *printed = text_printable(entry->name);
	bool is_named = !strcmp(entry->name, word) || (printed && !strcmp(printed, word));
	uint32_t block;

	free(printed);

	return is_named ||
	       (*word == '@' && !number_parse_count(word + 1, &block) && block == entry->chain[0]);
}

static int refuse_missing(struct cli *cli, const struct location *location, const char *word,
			  bool is_of_other_kind)
{
	const struct card_fault *damage = card_damage(&location->listing);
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

int location_find(struct cli *cli, const struct location *location, const char *word,
		  const struct card_entry **found)
{
	bool wants_deleted = cli->options[OPTION_DELETED], is_of_other_kind = false;

	*found = NULL;
	for (unsigned int i = 0; i < location->listing.count; i++) {
		const struct card_entry *entry = &location->listing.entries[i];

		if (!matches(entry, word))
			continue;
		if (entry->is_deleted != wants_deleted)
			is_of_other_kind = true;
		else if (!*found)
			*found = entry;
		else
			return fail(cli, XPLORER_ERR_INVALID, "Give one of those for the name.",
				    "%s has '%s' more than once: as @%u and @%u", location->name,
				    word, (*found)->chain[0], entry->chain[0]);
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

int location_find_all(struct cli *cli, const struct location *location, unsigned int *chosen)
{
	const struct card_listing *listing = &location->listing;
	const bool wants_deleted = cli->options[OPTION_DELETED];

	*chosen = 0;
	if (card_damage(listing) && !cli->options[OPTION_CARD_FORCE])
		return location_check_undamaged(cli, location, "--force copies its intact saves.");

	for (unsigned int i = 0; i < listing->count; i++) {
		const struct card_entry *entry = &listing->entries[i];

		if (entry->health)
			report_warning(cli, "", "left out, since %s", entry->fault);
		else if (entry->is_deleted == wants_deleted)
			*chosen |= CARD_BLOCK_BIT(entry->chain[0]);
	}
	if (*chosen)
		return 0;

	return fail(cli, location_error(location),
		    "`xplorer memcard ls --deleted` shows what it has.", "%s has no save to copy",
		    location->name);
}

int location_check_named(struct cli *cli, const struct location *location)
{
	if (location->name_trust != SAVE_NAME_UNKNOWN)
		return 0;

	return fail(
		cli, XPLORER_ERR_BAD_FILE, HINT_NAME,
		"%s: a raw save has no name in it, and its name cannot be known from the file's",
		location->name);
}

void location_warn_of_name(struct cli *cli, const struct location *location)
{
	if (location->name_trust != SAVE_NAME_SURE)
		report_warning(
			cli, HINT_NAME,
			"%s: the name of this raw save cannot be known, so it is called '%s'",
			location->name, location->listing.entries[0].name);
}

void location_list_names(const struct card_listing *listing, unsigned int chosen,
			 char text[NAME_LIST_SIZE])
{
	size_t len = 0;

	*text = '\0';
	for (unsigned int i = 0; i < listing->count; i++)
		if (chosen & CARD_BLOCK_BIT(listing->entries[i].chain[0]))
			len += snprintf(text + len, NAME_LIST_SIZE - len, "%s'%s'", len ? ", " : "",
					listing->entries[i].name);
}

int location_check_undamaged(struct cli *cli, const struct location *location, const char *hint)
{
	const struct card_fault *damage = card_damage(&location->listing);

	if (!damage)
		return 0;
	if (!card_is_formatted(&location->file.card) && !location->listing.count)
		return fail(cli, location_error(location),
			    "`xplorer memcard format` makes it an empty card.",
			    "%s is not formatted", location->name);

	return fail(cli, location_error(location), hint, "%s is damaged: %s", location->name,
		    damage->text);
}
