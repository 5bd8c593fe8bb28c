// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory cards by the sector commands of the newer menus, which have no checksum and no status. */
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/xplorer/link.h"

#include <string.h>

/* Two reads in a row must agree. */
#define READS 12

static int ask(struct card *card, enum opcode opcode, uint32_t sector, uint8_t *in,
	       const uint8_t *out)
{
	const uint8_t args[] = { card->slot - 1, sector >> 8, sector };

	return link_ask(to_link(card->cart), opcode, args, in, out);
}

/* One damaged bit makes a card look missing, and so does one that is busy. */
static int check_presence(struct card *card)
{
	unsigned int tries;
	uint8_t status;
	int err;

	for (tries = 0; tries < 3; tries++) {
		err = ask(card, OP_CARD_STATUS, 0, &status, NULL);
		if (err)
			return err;
		if (status == STATUS_CARD) {
			card->seen = true;
			return 0;
		}
	}
	return card_missing(card);
}

/* Returns whether the reply, which is left in the card's @last, is like the one before. */
static int read_again(struct card *card, uint32_t sector)
{
	uint8_t data[SECTOR_SIZE];
	const int err = ask(card, OP_CARD_READ, sector, data, NULL);
	bool same;

	if (err)
		return err;

	same = !card->has_last || !memcmp(data, card->last, SECTOR_SIZE);
	memcpy(card->last, data, SECTOR_SIZE);
	card->has_last = true;
	return same;
}

static int unreadable(struct card *card, uint32_t sector)
{
	return check_presence(card)
		       ?: fail(&card->cart->fault, XPLORER_ERR_CARD_FAILED,
			       "Try --method helper, and clean the card's contacts. " DOCTOR_HINT,
			       "sector %u of the card in slot %u reads differently each time",
			       sector, card->slot);
}

/*
 * A read that fails in the console sends the firmware's buffer all the same, and that would agree
 * with itself. So a reply that is like the one before is asked for again, after another sector.
 */
static int read_afresh(struct card *card, uint32_t sector)
{
	uint8_t first[SECTOR_SIZE];
	uint32_t other;
	int ret = read_again(card, sector);

	memcpy(first, card->last, SECTOR_SIZE);
	for (other = 0; ret > 0 && other < 2; other++) {
		ret = read_again(card, other);
		if (ret >= 0)
			ret = read_again(card, sector);
		if (ret > 0 && other != sector && memcmp(first, card->last, SECTOR_SIZE) != 0)
			return unreadable(card, sector);
	}
	if (ret < 0)
		return ret;
	return other && !memcmp(first, card->last, SECTOR_SIZE);
}

static int get(struct card *card, uint32_t sector, uint8_t *data)
{
	unsigned int reads;
	int ret = card->seen ? 0 : check_presence(card);

	if (!ret)
		ret = read_afresh(card, sector);
	for (reads = 1; !ret; reads++) {
		if (reads == READS)
			return unreadable(card, sector);
		card->cart->retries += reads > 1;
		ret = read_again(card, sector);
	}
	if (ret < 0)
		return ret;

	memcpy(data, card->last, SECTOR_SIZE);
	return check_presence(card);
}

static int put(struct card *card, uint32_t sector, const uint8_t *data)
{
	/* The buffer may hold these now. */
	memcpy(card->last, data, SECTOR_SIZE);
	return ask(card, OP_CARD_WRITE, sector, NULL, data);
}

static const struct card_way firmware_way = { .get = get, .put = put, .put_may_stray = true };

/* The routine comes first: it is ten times as fast, and a CRC covers the sector's number. */
static int open_card(struct card *card)
{
	int ret = false;

	if (card->helpless || card->cart->method != XPLORER_METHOD_AUTO)
		ret = link_prefers_firmware(to_link(card->cart), OP_CARD_READ, "a card's sectors");

	if (ret >= 0)
		card->way = ret ? &firmware_way : &helper_card_way;
	return MIN(ret, 0);
}

const struct card_ops link_card_ops = {
	.open = open_card,
	.list_saves = link_list_saves,
	.read_save = link_read_save,
	.write_save = link_write_save,
	.delete_save = link_delete_save,
};
