// SPDX-License-Identifier: GPL-2.0-or-later
/* A card in a slot. The library reads and writes it; location->file is a copy of its image. */
#include <string.h>

#include "tools/cli/report.h"
#include "tools/cli/session.h"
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

/* @err is the result of the library's call that read from the card. */
static int copy_image(struct cli *cli, struct location *location, int err)
{
	if (err)
		return check_call(cli, err);

	memcpy(location->file.card.sectors, xplorer_card_get_image(location->card), CARD_SIZE);

	return 0;
}

static int fetch(struct cli *cli, struct location *location, unsigned int blocks,
		 unsigned int sectors)
{
	const int err = xplorer_card_fetch_saves(cli->xp, location->card, blocks, sectors);

	return copy_image(cli, location, err);
}

static int fetch_all(struct cli *cli, struct location *location)
{
	const int err = xplorer_card_fetch_all(cli->xp, location->card);

	return copy_image(cli, location, err);
}

static int write_card(struct cli *cli, struct location *location, const struct card *card)
{
	size_t sectors;
	const int err = xplorer_card_commit(cli->xp, location->card, card->sectors, &sectors);

	if (err)
		return check_call(cli, err);
	if (!xplorer_card_is_exact(location->card))
		return 0;

	return report_field(cli, "sectors", json_integer(sectors));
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
	const bool exact = flags & LOCATION_WHOLE || cli->options[OPTION_DELETED];
	int err;

	location->ops = &ops;
	location->name = location->slot == 1 ? "the card in slot 1" : "the card in slot 2";
	err = session_open(cli);
	if (err)
		return err;

	err = xplorer_card_open(cli->xp, location->slot, exact ? XPLORER_CARD_EXACT : 0,
				&location->card);

	return copy_image(cli, location, err);
}
