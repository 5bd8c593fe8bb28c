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
	int ret = card->way ? 0 : card->cart->ops->cards->open(card);

	if (!ret && card->way->prepare)
		ret = card->way->prepare(card);
	if (!cart_falls_back(card->cart, ret) || !card->way || card->helpless)
		return ret;

	card->helpless = true;
	card->way = NULL;
	return CART_AGAIN;
}

int card_read(struct card *card, uint32_t sector, uint8_t *data)
{
	return prepare(card) ?: card->way->get(card, sector, data);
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
	return fail(
		&card->cart->fault, XPLORER_ERR_CARD_FAILED,
		card->way->put_may_stray
			? "It is worn or was swapped, or the bytes went astray: compare it with its backup."
			: "The card is worn. Copy its saves to another.",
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
		ret = card->way->put(card, sector, data) ?: card->way->get(card, sector, seen);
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
