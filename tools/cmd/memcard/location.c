// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/location.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/number.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"

#define HINT_LS "`xplorer memcard ls` shows the names."

unsigned int location_slot_of(const char *word)
{
	return !strcmp(word, "1") || !strcmp(word, "2") ? *word - '0' : 0;
}

int slot_lock(struct cli *cli, struct location *location)
{
	(void)location;

	return check_call(cli, xplorer_lock(cli->xp));
}

/* A lock that cannot be given back ends with the connection. */
void slot_unlock(struct cli *cli, struct location *location)
{
	(void)location;
	xplorer_unlock(cli->xp);
}

static int open_slot(struct cli *cli, struct location *location, unsigned int flags)
{
	int err = cli->xp ? 0 : session_open(cli);

	location->name = location->slot == 1 ? "the card in slot 1" : "the card in slot 2";
	if (err)
		return err;

	err = card_by_sectors_open(cli, location);
	if (err != XPLORER_ERR_UNSUPPORTED || flags & LOCATION_WHOLE ||
	    cli->options[OPTION_DELETED])
		return err;

	return card_by_saves_open(cli, location);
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
		err = open_slot(cli, location, flags);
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
	if (location)
		free(location->content.data);
	free(location);
}

int location_fetch(struct cli *cli, struct location *location, unsigned int blocks,
		   unsigned int sectors)
{
	int err;

	if (!location->ops->fetch || !blocks)
		return 0;
	err = location->ops->lock(cli, location);
	if (err)
		return err;

	for (unsigned int i = 0; !err && i < location->listing.count; i++) {
		const struct card_entry *entry = &location->listing.entries[i];
		unsigned int all = entry->blocks * CARD_BLOCK_SECTORS;

		if (blocks & CARD_BLOCK_BIT(entry->chain[0]))
			err = location->ops->fetch(cli, location, entry,
						   sectors < all ? sectors : all);
	}
	if (!err)
		err = location->ops->check_same(cli, location);
	location->ops->unlock(cli, location);

	return err;
}

int location_fetch_all(struct cli *cli, struct location *location)
{
	int err;

	if (!location->ops->fetch_all)
		return 0;
	err = location->ops->lock(cli, location);
	if (err)
		return err;

	err = location->ops->fetch_all(cli, location);
	if (!err)
		err = location->ops->check_same(cli, location);
	location->ops->unlock(cli, location);

	return err;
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

	if (cli->options[OPTION_DELETED])
		return fail(cli, XPLORER_ERR_INVALID,
			    is_of_other_kind
				    ? "It is not deleted: leave out --deleted."
				    : "`xplorer memcard ls --deleted` shows those that are whole.",
			    "%s has no deleted save '%s'", location->name, word);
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

int location_fail_changed(struct cli *cli, const struct location *location)
{
	if (!location->slot)
		return fail(cli, XPLORER_ERR_CARD_CHANGED,
			    "Close the program that uses it, and try again.",
			    "%s was changed by another program meanwhile", location->name);

	return fail(cli, XPLORER_ERR_CARD_CHANGED, "Leave the card in its slot, and try again.",
		    "%s was swapped, or the console wrote to it meanwhile", location->name);
}
