// SPDX-License-Identifier: GPL-2.0-or-later
/* What every change of a card goes through: the question, the backup, and then the writes. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/confirm.h"
#include "tools/cli/printable.h"
#include "tools/cli/state-folder.h"
#include "tools/cmd/memcard/place.h"

/* Below the state folder. */
#define CARD_BACKUPS "memcards"

int card_keep_backup(struct cli *cli, const char *word, enum card_format_id format,
		     const void *data, size_t len)
{
	const char *label = basename(word);
	char suffix[8], slot[8];
	char *path;
	int err;

	snprintf(suffix, sizeof(suffix), ".%s", card_formats[format].name);
	snprintf(slot, sizeof(slot), "slot%u", place_slot_of(word));
	err = state_keep(cli, CARD_BACKUPS, place_slot_of(word) ? slot : label, suffix, data, len,
			 &path);
	if (err)
		return err;

	if (!cli->json) {
		text_print_line(stdout, "backup: ", path);
		fflush(stdout);
	}
	err = report_field(cli, "backup", text_json(path));
	free(path);

	return err;
}

static void point_to_backup(struct cli *cli, const struct place *place)
{
	const char *path = json_string_value(json_object_get(cli->result, "backup"));
	bool keeps_hint = cli->failure.hint && cli->failure.error != XPLORER_ERR_CARD_CHANGED;
	const char *before = keeps_hint ? cli->failure.hint : "";
	char *hint;

	if (asprintf(
		    &hint,
		    "%s%sWith the same card in, this brings it back: xplorer memcard restore %u %s%s",
		    before, *before ? " " : "", place->slot, path,
		    card_damage(&place->listing) ? " --force" : "") < 0)
		return;
	free(cli->failure.hint);
	cli->failure.hint = hint;
}

/* The backup is read here, after the question, so it is of the card that gets the writes. */
static int change_under_lock(struct cli *cli, struct place *place, struct card *card,
			     place_edit_fn edit, const void *data)
{
	const struct card *old = &place->file.card;
	size_t lacking = place->listing.lacks_data ? old->missing * CARD_BLOCK_SIZE : 0;
	int err = place->ops->fetch_all ? place->ops->fetch_all(cli, place) : 0;

	*card = *old;
	if (!err)
		err = edit(cli, place, card, data);
	if (err)
		return err;

	if (!place->is_new && !memcmp(card, old, sizeof(*card)))
		return place->ops->check_same(cli, place);
	if (!place->is_new)
		err = card_keep_backup(cli, place->word, CARD_FORMAT_MCR, old->sectors,
				       CARD_SIZE - lacking);
	if (!err)
		err = place->ops->check_same(cli, place);
	if (err)
		return err;

	err = place->ops->write(cli, place, card);
	if (err && place->slot)
		point_to_backup(cli, place);

	return err;
}

int place_change(struct cli *cli, struct place *place, const char *deed, place_edit_fn edit,
		 const void *data)
{
	struct card *card = malloc(sizeof(*card));
	int err;

	if (!card)
		return fail_no_memory(cli);

	*card = place->file.card;
	err = edit(cli, place, card, data);
	if (!err && deed && !place->is_new)
		err = confirm(cli, "%s %s", deed, place->name);
	if (!err)
		err = report_result(
			cli, json_pack("{s:o, s:n}", "card", text_json(place->word), "backup"));
	if (!err)
		err = place->ops->lock(cli, place);
	if (!err) {
		err = change_under_lock(cli, place, card, edit, data);
		place->ops->unlock(cli, place);
	}
	free(card);

	return err;
}
