// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A card in a slot, by the whole saves that firmware 1.x moves. What stands for the card is made up
 * from those: it has the same saves, in blocks of its own choice, and no deleted ones.
 */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/report.h"
#include "tools/cmd/memcard/location.h"

struct survey {
	struct card card;
	struct card_listing listing;
	struct save save;
	bool is_impossible;
};

static void note_save(void *data, const struct xplorer_save *entry)
{
	struct survey *survey = data;
	struct save *save = &survey->save;

	snprintf(save->name, sizeof(save->name), "%s", entry->name);
	save->blocks = entry->len / CARD_BLOCK_SIZE;
	if (!*entry->name || !entry->len || entry->len % CARD_BLOCK_SIZE ||
	    entry->len > sizeof(save->data) || card_put(&survey->card, save, 0))
		survey->is_impossible = true;
}

/* Returns what the library did, with no message. The caller frees *@out in any case. */
static int take_survey(struct cli *cli, const struct location *location, struct survey **out)
{
	struct survey *survey = calloc(1, sizeof(*survey));
	int err;

	*out = survey;
	if (!survey)
		return XPLORER_ERR_NO_MEMORY;

	card_init(&survey->card);
	err = xplorer_save_list(cli->xp, location->slot, note_save, survey);
	card_list(&survey->card, &survey->listing);

	return err;
}

static int check_survey(struct cli *cli, const struct survey *survey, int returned)
{
	return survey ? check_call(cli, returned) : fail_no_memory(cli);
}

static int check_saves(struct cli *cli, struct location *location,
		       const struct card_listing *expected)
{
	struct survey *survey;
	int err = take_survey(cli, location, &survey);

	err = check_survey(cli, survey, err);
	if (!err && (survey->is_impossible || survey->listing.free_blocks != expected->free_blocks))
		err = location_fail_changed(cli, location);
	for (unsigned int i = 0; !err && i < survey->listing.count; i++) {
		const struct card_entry *found = &survey->listing.entries[i];
		const struct card_entry *entry = card_find(expected, found->name);

		if (!entry || entry->blocks != found->blocks)
			err = location_fail_changed(cli, location);
	}
	free(survey);

	return err;
}

static int check_same(struct cli *cli, struct location *location)
{
	return check_saves(cli, location, &location->listing);
}

/* note_save() has put each save into blocks that follow each other. */
static int fetch(struct cli *cli, struct location *location, const struct card_entry *entry,
		 unsigned int sectors)
{
	int size = entry->blocks * CARD_BLOCK_SIZE;
	void *data = location->file.card.sectors[entry->chain[0] * CARD_BLOCK_SECTORS];
	int len = check_call(cli,
			     xplorer_save_read(cli->xp, location->slot, entry->name, data, size));

	(void)sectors;
	if (len < 0)
		return len;

	return len == size ? 0 : location_fail_changed(cli, location);
}

static int fetch_all(struct cli *cli, struct location *location)
{
	int err = check_same(cli, location);

	for (unsigned int i = 0; !err && i < location->listing.count; i++)
		err = fetch(cli, location, &location->listing.entries[i], CARD_SECTORS);

	return err;
}

/* Whether @entry of @card is also on @other. It leaves the save in @saves[0]. */
static bool is_on_both(const struct card *card, const struct card_entry *entry,
		       const struct card *other, const struct card_listing *other_listing,
		       struct save saves[2])
{
	const struct card_entry *namesake = card_find(other_listing, entry->name);

	card_get(card, entry, &saves[0]);
	if (!namesake || namesake->blocks != entry->blocks)
		return false;
	card_get(other, namesake, &saves[1]);

	return !memcmp(saves[0].data, saves[1].data, save_size(&saves[0]));
}

static int write_card(struct cli *cli, struct location *location, const struct card *card)
{
	struct save *saves = malloc(2 * sizeof(*saves));
	const struct card *old = &location->file.card;
	struct card_listing listing;
	int err = 0;

	if (!saves)
		return fail_no_memory(cli);

	card_list(card, &listing);
	for (unsigned int i = 0; !err && i < location->listing.count; i++)
		if (!is_on_both(old, &location->listing.entries[i], card, &listing, saves))
			err = check_call(cli,
					 xplorer_save_delete(cli->xp, location->slot, saves->name));
	for (unsigned int i = 0; !err && i < listing.count; i++)
		if (!listing.entries[i].is_deleted &&
		    !is_on_both(card, &listing.entries[i], old, &location->listing, saves))
			err = check_call(cli,
					 xplorer_save_write(cli->xp, location->slot, saves->name,
							    saves->data, save_size(saves)));
	free(saves);

	return err ? err : check_saves(cli, location, &listing);
}

/* The refusal of the sectors is pending, and stands if there are no whole saves either. */
int card_by_saves_open(struct cli *cli, struct location *location)
{
	static const struct location_ops ops = {
		.lock = slot_lock,
		.unlock = slot_unlock,
		.fetch = fetch,
		.fetch_all = fetch_all,
		.check_same = check_same,
		.write = write_card,
	};
	struct survey *survey;
	int err = take_survey(cli, location, &survey);

	if (err != XPLORER_ERR_UNSUPPORTED)
		report_forget_failure(cli);
	err = check_survey(cli, survey, err);
	if (!err && survey->is_impossible)
		err = fail(cli, XPLORER_ERR_CARD_FAILED,
			   "Without --method stock, `xplorer memcard check` names the fault.",
			   "%s is damaged: it lists saves that no card can hold", location->name);
	if (!err)
		location->file.card = survey->card;
	location->ops = &ops;
	free(survey);

	return err;
}
