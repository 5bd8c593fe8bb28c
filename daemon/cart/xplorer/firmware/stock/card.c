// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory cards by the sector commands of the newer menus, which have no checksum and no status. */
#include "daemon/cart/common/reread.h"
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <string.h>

/* Two reads in a row must agree. */
#define READS 12

#define LAST_DIRECTORY_SECTOR 15
/* The BIOS writes here to try a card, so its bytes mean nothing. */
#define TEST_SECTOR 63

/* The sector commands name the slots 00h and 10h, as the BIOS does. Only 0Bh takes 0 and 1. */
static int ask(struct card *card, enum opcode opcode, uint32_t sector, uint8_t *in,
	       const uint8_t *out)
{
	const uint8_t args[] = { (card->slot - 1) << 4, sector >> 8, sector };

	return stock_ask(to_link(card->cart), opcode, args, in, out);
}

/* One damaged bit makes a card look missing, and so does one that is busy. */
static int look_for_card(struct card *card, bool *present)
{
	const uint8_t slot = card->slot - 1;
	uint8_t status;
	int err;

	*present = false;
	for (unsigned int tries = 0; tries < 3 && !*present; tries++) {
		err = stock_ask(to_link(card->cart), OP_CARD_STATUS, &slot, &status, NULL);
		if (err)
			return err;
		*present = status == STATUS_CARD;
	}
	card->seen |= *present;
	return 0;
}

static int check_presence(struct card *card)
{
	bool present;
	const int err = look_for_card(card, &present);

	if (err || present)
		return err;
	return card_missing(card);
}

/* The maker's tool begins each visit to a card with 07h. */
static int begin_visit(struct card *card)
{
	uint8_t unused;
	const int err = stock_ask(to_link(card->cart), OP_CARD_OPEN_EVENTS, NULL, &unused, NULL);

	if (err)
		return err;
	return check_presence(card);
}

/* The reply is left in the card's @last. *@same tells whether it is like the one before. */
static int read_sector(struct card *card, uint32_t sector, bool *same)
{
	uint8_t data[SECTOR_SIZE];
	const int err = ask(card, OP_CARD_READ, sector, data, NULL);

	if (err)
		return err;

	*same = !card->has_last || !memcmp(data, card->last, SECTOR_SIZE);
	memcpy(card->last, data, SECTOR_SIZE);
	card->has_last = true;
	return 0;
}

static int unreadable(struct card *card, uint32_t sector)
{
	const int err = check_presence(card);

	if (err)
		return err;
	return fail(&card->cart->fault, XPLORER_ERR_CARD_FAILED,
		    "Try --method helper, and clean the card's contacts. " DOCTOR_HINT,
		    "sector %u of the card in slot %u reads differently each time", sector,
		    card->slot);
}

/*
 * A read that fails in the console sends the firmware's buffer all the same, and that would agree
 * with itself. So a reply that is like the one before is asked for again, after another sector.
 * *@agreed tells whether that has confirmed it.
 */
static int read_afresh(struct card *card, uint32_t sector, bool *agreed)
{
	uint8_t first[SECTOR_SIZE];
	bool same;
	int err;

	*agreed = false;
	err = read_sector(card, sector, &same);
	if (err)
		return err;

	memcpy(first, card->last, SECTOR_SIZE);
	for (uint32_t other = 0; same && other < 2; other++) {
		err = read_sector(card, other, &same);
		if (!err)
			err = read_sector(card, sector, &same);
		if (err)
			return err;

		*agreed = !memcmp(first, card->last, SECTOR_SIZE);
		if (same && other != sector && !*agreed)
			return unreadable(card, sector);
	}
	return 0;
}

/* The context of a struct reread. */
struct sector_check {
	struct card *card;
	uint32_t sector;
	unsigned int reads;
};

static int read_again(void *context, uint8_t *buf, size_t len)
{
	struct sector_check *check = context;
	bool same;
	int err;

	if (check->reads++)
		check->card->cart->retries++;
	err = read_sector(check->card, check->sector, &same);
	memcpy(buf, check->card->last, len);
	return err;
}

static int get(struct card *card, uint32_t sector, uint8_t *data)
{
	struct sector_check check = { card, .sector = sector };
	uint8_t scratch[SECTOR_SIZE];
	const struct reread reread = { read_again, &check, scratch, SECTOR_SIZE,
				       .max_reads = READS - 1 };
	bool agreed;
	int err;

	if (!card->seen) {
		err = begin_visit(card);
		if (err)
			return err;
	}

	err = read_afresh(card, sector, &agreed);
	if (err)
		return err;

	memcpy(data, card->last, SECTOR_SIZE);
	if (!agreed) {
		err = reread_until_agreed(&reread, data, &agreed);
		if (err)
			return err;
	}
	if (!agreed)
		return unreadable(card, sector);
	return check_presence(card);
}

/* Reads a sector of the card in slot 1, through the buffer that the firmware has for both. */
static int get_beside(struct card *card, struct card *first, uint32_t sector, uint8_t *data)
{
	int err;

	first->has_last = card->has_last;
	memcpy(first->last, card->last, SECTOR_SIZE);
	err = get(first, sector, data);
	memcpy(card->last, first->last, SECTOR_SIZE);
	return err;
}

static int compare_slots(struct card *card, struct card *first, uint32_t sector, bool *alike)
{
	uint8_t ours[SECTOR_SIZE], theirs[SECTOR_SIZE];
	int err = get_beside(card, first, sector, theirs);

	if (!err)
		err = get(card, sector, ours);
	if (!err)
		*alike = !memcmp(ours, theirs, SECTOR_SIZE);
	return err;
}

/* For two cards that read alike: changes the test sector of one, compares, and puts it back. */
static int compare_marked(struct card *card, struct card *first, bool *alike)
{
	uint8_t old[SECTOR_SIZE], marked[SECTOR_SIZE];
	int err = get_beside(card, first, TEST_SECTOR, marked);

	if (!err)
		err = get(card, TEST_SECTOR, old);
	if (err)
		return err;

	marked[0] ^= 0xff;
	err = card_write(card, TEST_SECTOR, marked);
	if (!err)
		err = compare_slots(card, first, TEST_SECTOR, alike);
	if (err)
		return err;

	return card_write(card, TEST_SECTOR, old);
}

/*
 * A firmware that took only the port's low bit would write to slot 1 for port 10h. So a card there
 * must first read differently from the one that is to be written.
 */
static int check_not_slot_1(struct card *card)
{
	struct card first = { .cart = card->cart, .slot = 1 };
	bool present, alike = true;
	int err = look_for_card(&first, &present);

	if (err || !present)
		return err;

	for (uint32_t sector = 1; !err && alike && sector <= LAST_DIRECTORY_SECTOR; sector++)
		err = compare_slots(card, &first, sector, &alike);
	if (!err && alike)
		err = compare_marked(card, &first, &alike);
	if (err || !alike)
		return err;

	return fail(&card->cart->fault, XPLORER_ERR_CARD_FAILED, "Leave out --method stock.",
		    "this firmware's commands for slot 2 reach the card in slot 1");
}

static int put(struct card *card, uint32_t sector, const uint8_t *data)
{
	int err;

	/* The check itself may write, so it counts as passed while it runs. */
	if (card->slot == 2 && !card->differs_from_slot_1) {
		card->differs_from_slot_1 = true;
		err = check_not_slot_1(card);
		card->differs_from_slot_1 = !err;
		if (err)
			return err;
	}

	/* The buffer may hold these now. */
	memcpy(card->last, data, SECTOR_SIZE);
	return ask(card, OP_CARD_WRITE, sector, NULL, data);
}

static const struct sector_ops firmware_sector_ops = { .get = get,
						       .put = put,
						       .put_may_stray = true };

/* The routine comes first: it is ten times as fast, and a CRC covers the sector's number. */
static int open_card(struct card *card)
{
	bool by_firmware = false;
	int err;

	if (card->helper_failed || card->cart->method != XPLORER_METHOD_AUTO) {
		err = stock_is_preferred(to_link(card->cart), OP_CARD_READ, "a card's sectors",
					 &by_firmware);
		if (err)
			return err;
	}

	if (by_firmware)
		card->sectors = &firmware_sector_ops;
	else
		card->sectors = &helper_sector_ops;
	return 0;
}

const struct card_ops stock_card_ops = {
	.open = open_card,
	.list_saves = stock_list_saves,
	.read_save = stock_read_save,
	.write_save = stock_write_save,
	.delete_save = stock_delete_save,
};
