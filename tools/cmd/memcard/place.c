// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/memcard/place.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/number.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"

#define NEXT_LS "`xplorer memcard ls` shows the names."

unsigned int place_slot_of(const char *word)
{
	return !strcmp(word, "1") || !strcmp(word, "2") ? *word - '0' : 0;
}

int slot_lock(struct cli *cli, struct place *place)
{
	(void)place;

	return check_call(cli, xplorer_lock(cli->xp));
}

/* A lock that cannot be given back ends with the connection. */
void slot_unlock(struct cli *cli, struct place *place)
{
	(void)place;
	xplorer_unlock(cli->xp);
}

static int open_slot(struct cli *cli, struct place *place, unsigned int flags)
{
	int err = cli->xp ? 0 : session_open(cli);

	place->name = place->slot == 1 ? "the card in slot 1" : "the card in slot 2";
	if (err)
		return err;

	err = card_by_sectors_open(cli, place);
	if (err != XPLORER_ERR_UNSUPPORTED || flags & PLACE_WHOLE || cli->options[OPTION_DELETED])
		return err;

	return card_by_saves_open(cli, place);
}

int place_open(struct cli *cli, const char *word, unsigned int flags, struct place **out)
{
	struct place *place = calloc(1, sizeof(*place));
	int err;

	*out = place;
	if (!place)
		return fail_no_memory(cli);

	place->word = word;
	place->slot = place_slot_of(word);
	if (place->slot)
		err = open_slot(cli, place, flags);
	else if (*word && !word[strspn(word, "0123456789")])
		err = fail_usage(cli,
				 "A CARD is 1, 2 or a file. Put ./ before a file of that name.",
				 "there is no slot %s", word);
	else
		err = card_in_file_open(cli, place, flags);
	if (!err)
		card_list(&place->file.card, &place->listing);

	return err;
}

void place_close(struct place *place)
{
	if (place)
		free(place->content.data);
	free(place);
}

int place_fetch(struct cli *cli, struct place *place, unsigned int blocks, unsigned int sectors)
{
	int err;

	if (!place->ops->fetch || !blocks)
		return 0;
	err = place->ops->lock(cli, place);
	if (err)
		return err;

	for (unsigned int i = 0; !err && i < place->listing.count; i++) {
		const struct card_entry *entry = &place->listing.entries[i];
		unsigned int all = entry->blocks * CARD_BLOCK_SECTORS;

		if (blocks & CARD_BLOCK_BIT(entry->chain[0]))
			err = place->ops->fetch(cli, place, entry, sectors < all ? sectors : all);
	}
	if (!err)
		err = place->ops->check_same(cli, place);
	place->ops->unlock(cli, place);

	return err;
}

int place_fetch_all(struct cli *cli, struct place *place)
{
	int err;

	if (!place->ops->fetch_all)
		return 0;
	err = place->ops->lock(cli, place);
	if (err)
		return err;

	err = place->ops->fetch_all(cli, place);
	if (!err)
		err = place->ops->check_same(cli, place);
	place->ops->unlock(cli, place);

	return err;
}

int place_error(const struct place *place)
{
	return place->slot ? XPLORER_ERR_CARD_FAILED : XPLORER_ERR_BAD_FILE;
}

/* By its name, as it is or as `ls` prints it, or by "@" and its first block. */
static bool is_meant(const struct card_entry *entry, const char *word)
{
	char *printed = text_printable(entry->name);
	bool is_named = !strcmp(entry->name, word) || (printed && !strcmp(printed, word));
	uint32_t block;

	free(printed);

	return is_named ||
	       (*word == '@' && !number_parse_count(word + 1, &block) && block == entry->chain[0]);
}

static int refuse_missing(struct cli *cli, const struct place *place, const char *word,
			  bool is_of_other_kind)
{
	const struct card_fault *damage = card_damage(&place->listing);

	if (cli->options[OPTION_DELETED])
		return fail(cli, XPLORER_ERR_INVALID,
			    is_of_other_kind
				    ? "It is not deleted: leave out --deleted."
				    : "`xplorer memcard ls --deleted` shows those that are whole.",
			    "%s has no deleted save '%s'", place->name, word);
	if (is_of_other_kind)
		return fail(cli, XPLORER_ERR_INVALID,
			    "`xplorer memcard get --deleted` brings it back.",
			    "%s: the save '%s' is deleted", place->name, word);
	if (damage)
		return fail(cli, place_error(place), NEXT_LS, "%s has no save '%s', and %s",
			    place->name, word, damage->text);

	return fail(cli, XPLORER_ERR_INVALID, NEXT_LS, "%s has no save '%s'", place->name, word);
}

int place_find(struct cli *cli, const struct place *place, const char *word,
	       const struct card_entry **found)
{
	bool wants_deleted = cli->options[OPTION_DELETED], is_of_other_kind = false;

	*found = NULL;
	for (unsigned int i = 0; i < place->listing.count; i++) {
		const struct card_entry *entry = &place->listing.entries[i];

		if (!is_meant(entry, word))
			continue;
		if (entry->is_deleted != wants_deleted)
			is_of_other_kind = true;
		else if (!*found)
			*found = entry;
		else
			return fail(cli, XPLORER_ERR_INVALID, "Give one of those for the name.",
				    "%s has '%s' more than once: as @%u and @%u", place->name, word,
				    (*found)->chain[0], entry->chain[0]);
	}
	if (!*found)
		return refuse_missing(cli, place, word, is_of_other_kind);

	if ((*found)->health == CARD_BROKEN)
		return fail(cli, place_error(place), "The card's intact saves can still be read.",
			    "%s: %s", place->name, (*found)->fault);
	if ((*found)->health == CARD_DOUBTFUL && !cli->options[OPTION_CARD_FORCE])
		return fail(cli, place_error(place),
			    "--force reads its blocks all the same. They may be the wrong ones.",
			    "%s: %s", place->name, (*found)->fault);

	return 0;
}

int place_check_sound(struct cli *cli, const struct place *place, const char *hint)
{
	const struct card_fault *damage = card_damage(&place->listing);

	if (!damage)
		return 0;
	if (!card_is_formatted(&place->file.card) && !place->listing.count)
		return fail(cli, place_error(place),
			    "`xplorer memcard format` makes it an empty card.",
			    "%s is not formatted", place->name);

	return fail(cli, place_error(place), hint, "%s is damaged: %s", place->name, damage->text);
}

int place_fail_changed(struct cli *cli, const struct place *place)
{
	if (!place->slot)
		return fail(cli, XPLORER_ERR_CARD_CHANGED,
			    "Close the program that uses it, and try again.",
			    "%s was changed by another program meanwhile", place->name);

	return fail(cli, XPLORER_ERR_CARD_CHANGED, "Leave the card in its slot, and try again.",
		    "%s was swapped, or the console wrote to it meanwhile", place->name);
}
