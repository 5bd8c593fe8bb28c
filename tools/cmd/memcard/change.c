// SPDX-License-Identifier: GPL-2.0-or-later
/* What every change of a card goes through: the question, the backup, and then the writes. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/backup.h"
#include "tools/cli/confirm.h"
#include "tools/cli/printable.h"
#include "tools/cmd/memcard/location.h"

/* Below the state folder. */
#define CARD_BACKUPS "memcards"

int card_keep_backup(struct cli *cli, const char *word, enum card_format_id format,
		     struct bytes content)
{
	const unsigned int slot = location_slot_of(word);
	char suffix[16], slot_label[16];

	snprintf(suffix, sizeof(suffix), ".%s", card_formats[format].name);
	snprintf(slot_label, sizeof(slot_label), "slot%u", slot);

	return backup_keep(cli, CARD_BACKUPS, slot ? slot_label : basename(word), suffix, content);
}

static void point_to_backup(struct cli *cli, const struct location *location)
{
	const char *path = json_string_value(json_object_get(cli->result, "backup"));
	bool keeps_hint = cli->failure.hint && cli->failure.error != XPLORER_ERR_CARD_CHANGED;
	const char *before = keeps_hint ? cli->failure.hint : "";
	char *hint;

	if (asprintf(
		    &hint,
		    "%s%sWith the same card in, this brings it back: xplorer memcard restore %u %s%s",
		    before, *before ? " " : "", location->slot, path,
		    card_damage(&location->listing) ? " --force" : "") < 0)
		return;
	free(cli->failure.hint);
	cli->failure.hint = hint;
}

/* Blank blocks in place of missing ones would make a save that is cut off look whole. */
static int keep_old_card(struct cli *cli, struct location *location)
{
	struct card *old = &location->file.card;
	size_t len = CARD_SIZE;

	if (location->listing.lacks_data)
		len -= old->missing * CARD_BLOCK_SIZE;

	return card_keep_backup(cli, location->word, CARD_FORMAT_MCR,
				(struct bytes){ (uint8_t *)old->sectors, len });
}

static int check_same(struct cli *cli, struct location *location)
{
	if (!location->ops->check_same)
		return 0;

	return location->ops->check_same(cli, location);
}

/* The backup is read here, after the question, so it is of the card that gets the writes. */
static int change_under_lock(struct cli *cli, struct location *location, struct card *card,
			     location_edit_fn edit, const void *data)
{
	const struct card *old = &location->file.card;
	int err;

	err = location_fetch_all(cli, location);
	if (err)
		return err;

	*card = *old;
	err = edit(cli, location, card, data);
	if (err)
		return err;

	if (location->is_new)
		return location->ops->write(cli, location, card);
	if (!memcmp(card, old, sizeof(*card)))
		return check_same(cli, location);

	err = keep_old_card(cli, location);
	if (err)
		return err;

	err = location->ops->write(cli, location, card);
	if (err && location->slot)
		point_to_backup(cli, location);

	return err;
}

int location_change(struct cli *cli, struct location *location, const char *action,
		    location_edit_fn edit, const void *data)
{
	struct card *card = malloc(sizeof(*card));
	int err;

	if (!card)
		return fail_no_memory(cli);

	*card = location->file.card;
	err = edit(cli, location, card, data);
	if (!err && action && !location->is_new)
		err = confirm(cli, "%s %s", action, location->name);
	if (!err)
		err = report_result(
			cli, json_pack("{s:o, s:n}", "card", text_json(location->word), "backup"));
	if (!err)
		err = location->ops->lock(cli, location);
	if (!err) {
		err = change_under_lock(cli, location, card, edit, data);
		location->ops->unlock(cli, location);
	}
	free(card);

	return err;
}
