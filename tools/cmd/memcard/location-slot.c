// SPDX-License-Identifier: GPL-2.0-or-later
/* A card in a slot. The library reads and writes it; location->file is made from its image. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/output/report.h"
#include "tools/cmd/memcard/location.h"

static int lock(struct cli *cli, struct location *location)
{
	(void)location;

	return check_call(cli, xplorer_lock(cli->xp));
}

/* A lock that cannot be given back ends with the connection. */
static void unlock(struct cli *cli, struct location *location)
{
	(void)location;
	xplorer_unlock(cli->xp);
}

static const struct volume_format *format_of(const struct location *location)
{
	const struct volume shape = { .kind = location->slot->kind,
				      .size = xplorer_card_get_size(location->card) };

	if (xplorer_card_get_kind(location->card) == XPLORER_CARD_ACTION_REPLAY)
		return volume_format_find(&shape, "ar", NULL);

	return volume_format_exact(&shape);
}

/* @err is the result of the library's call that read from the card. */
static int take_image(struct cli *cli, struct location *location, int err)
{
	const struct volume_format *format;
	struct format_error error;

	if (err)
		return check_call(cli, err);

	format = format_of(location);
	if (!format)
		return fail(cli, XPLORER_ERR_UNSUPPORTED, "Update xplorer.",
			    "%s has %zu bytes, which is no size that is known", location->name,
			    xplorer_card_get_size(location->card));

	volume_file_free(&location->file);
	if (volume_file_parse_image(format, xplorer_card_get_image(location->card),
				    xplorer_card_get_size(location->card), &location->file, &error))
		return fail(cli, XPLORER_ERR_CARD_FAILED, error.next, "%s: %s", location->name,
			    error.what);

	return 0;
}

/* Only a PlayStation's card comes in parts, and that has 16 blocks. */
static int fetch(struct cli *cli, struct location *location, unsigned int sectors)
{
	unsigned int blocks = 0;
	int err;

	volume_for_each(entry, &location->listing)
		if (entry->is_chosen && entry->first_block < CARD_BLOCKS)
			blocks |= CARD_BLOCK_BIT(entry->first_block);
	if (!blocks)
		return 0;

	err = xplorer_card_fetch_saves(cli->xp, location->card, blocks, sectors);

	return take_image(cli, location, err);
}

static int fetch_all(struct cli *cli, struct location *location)
{
	const int err = xplorer_card_fetch_all(cli->xp, location->card);

	return take_image(cli, location, err);
}

static int write_card(struct cli *cli, struct location *location, struct bytes content)
{
	size_t sectors;
	int err;

	if (content.len != xplorer_card_get_size(location->card))
		return fail(cli, XPLORER_ERR_CARD_FAILED, "", "%s cannot hold %zu bytes",
			    location->name, content.len);

	err = xplorer_card_commit(cli->xp, location->card, content.data, &sectors);
	if (err)
		return check_call(cli, err);
	if (!xplorer_card_is_exact(location->card))
		return 0;

	return report_field(cli, "sectors", json_integer(sectors));
}

static int check_writable(struct cli *cli, const struct location *location)
{
	const char *warning = xplorer_card_get_warning(location->card);

	if (!*warning || cli->options[OPTION_CARD_FORCE])
		return 0;

	return fail(cli, XPLORER_ERR_UNSUPPORTED, "--force writes it all the same, after a backup.",
		    "%s is not written, since %s", location->name, warning);
}

int location_open_slot(struct cli *cli, struct location *location, unsigned int flags)
{
	static const struct location_ops ops = {
		.lock = lock,
		.unlock = unlock,
		.fetch = fetch,
		.fetch_all = fetch_all,
		.write = write_card,
	};
	unsigned int card_flags = XPLORER_CARD_ANY_KIND;
	int err;

	if (flags & LOCATION_WHOLE || cli->options[OPTION_DELETED])
		card_flags |= XPLORER_CARD_EXACT;
	if (cli->options[OPTION_CARD_FORCE])
		card_flags |= XPLORER_CARD_FORCE;

	location->ops = &ops;
	err = slot_find(cli, location->word, &location->slot);
	if (err)
		return err;

	location->name = location->slot->title;
	err = xplorer_card_open(cli->xp, location->slot->number, card_flags, &location->card);
	err = take_image(cli, location, err);
	if (err || !(flags & LOCATION_CHANGE))
		return err;

	return check_writable(cli, location);
}
