// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and writing one sector of a memory card, with proof. */
#include "daemon/cart/card.h"

#include <string.h>

#define WRITE_TRIES 8

/* A sector with more wrong bytes than this was not damaged on its way: it is another. */
#define FEW_BYTES 6

#define CHANGED_HINT "Put the first card back, and run `xplorer memcard check` on it."

int card_missing(struct card *card)
{
	if (card->seen)
		return fail(&card->cart->fault, XPLORER_ERR_CARD_CHANGED, CHANGED_HINT,
			    "the card in slot %u was pulled", card->slot);
	return fail(&card->cart->fault, XPLORER_ERR_NO_CARD,
		    "Plug one in. A PS2 card does not work, and can look like none.",
		    "there is no memory card in slot %u", card->slot);
}

int card_swapped(struct card *card)
{
	return fail(&card->cart->fault, XPLORER_ERR_CARD_CHANGED, CHANGED_HINT,
		    "the card in slot %u was swapped", card->slot);
}

static int prepare(struct card *card)
{
	int err;

	if (!card->sectors) {
		err = card->cart->ops->cards->open(card);
		if (err)
			return err;
	}
	if (!card->sectors->prepare)
		return 0;

	err = card->sectors->prepare(card);
	if (!cart_falls_back(card->cart, err) || card->helper_failed)
		return err;

	/* The next turn chooses again, without the helper. */
	card->helper_failed = true;
	card->sectors = NULL;
	return CART_AGAIN;
}

int card_read(struct card *card, uint32_t sector, uint8_t *data)
{
	const int err = prepare(card);

	if (err)
		return err;
	return card->sectors->get(card, sector, data);
}

static unsigned int count_differences(const uint8_t *a, const uint8_t *b)
{
	unsigned int count = 0, i;

	for (i = 0; i < SECTOR_SIZE; i++)
		count += a[i] != b[i];
	return count;
}

static int not_taken(struct card *card, uint32_t sector)
{
	const char *hint = "The card is worn. Copy its saves to another.";

	if (card->sectors->put_may_stray)
		hint = "It is worn or was swapped, or the bytes went astray: compare it with its backup.";
	return fail(&card->cart->fault, XPLORER_ERR_CARD_FAILED, hint,
		    "sector %u of the card in slot %u does not take what is written", sector,
		    card->slot);
}

/* Only damaged data is sent again. Anything else may be another sector, or another card. */
int card_write(struct card *card, uint32_t sector, const uint8_t *data)
{
	uint8_t old[SECTOR_SIZE], seen[SECTOR_SIZE];
	unsigned int tries, wrong;
	int ret = card_read(card, sector, old);

	if (ret || !count_differences(old, data))
		return ret;

	for (tries = 0; tries < WRITE_TRIES; tries++) {
		ret = card->sectors->put(card, sector, data);
		if (!ret)
			ret = card->sectors->get(card, sector, seen);
		if (ret)
			return ret;

		wrong = count_differences(seen, data);
		if (!wrong)
			return 0;
		if (!count_differences(seen, old))
			break;
		if (wrong > FEW_BYTES)
			return card_swapped(card);

		memcpy(old, seen, sizeof(old));
		card->cart->retries++;
	}
	return not_taken(card, sector);
}
