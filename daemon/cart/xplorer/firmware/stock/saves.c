// SPDX-License-Identifier: GPL-2.0-or-later
/* Whole saves, by the file commands of firmware 1.x. */
#include "daemon/cart/xplorer/firmware/stock/file-dialogue.h"

#include <endian.h>
#include <string.h>

#define FRAGMENT_SIZE XPLORER_CARD_BLOCK_SIZE
#define ECHO_SIZE     0x26

/* Reads of a save until each sector has come the same twice in a row. */
#define READS 8

#define ENTRIES 15

/* The BIOS's directory entry. */
struct entry {
	char name[SAVE_MAX_NAME];
	uint32_t attributes, size, next, first_sector, reserved;
};

static int damaged(struct link *link, const char *what)
{
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED,
		    "Look at the card with --method helper. " DOCTOR_HINT,
		    "%s was damaged on the cable", what);
}

static int open_slot(struct link *link, const struct save *save)
{
	struct card card = { .cart = &link->cart, .slot = save->slot };
	uint8_t status[2];
	int err = link_restore_ram(link);

	if (!err)
		err = link_ready(link);
	if (err)
		return err;
	if (!command_find(OP_CARD_DIRECTORY, link->dialects, link->place))
		return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED, "Go by sectors.",
			    "only the menu of firmware 1.x has commands for whole saves");

	err = stock_ask(link, OP_CARD_OPEN_EVENTS, NULL, NULL, NULL);
	if (!err)
		err = stock_ask(link, OP_CARD_STATUS, NULL, status, NULL);
	if (!err && status[save->slot - 1] != STATUS_CARD)
		return card_missing(&card);
	return err;
}

static int read_directory(struct link *link, const struct save *save, struct entry *entries)
{
	struct entry both[2][ENTRIES];
	struct dialogue d;
	unsigned int tries;
	int err = open_slot(link, save);

	for (tries = 0; !err && tries < TRIES; tries++) {
		err = dialogue_begin(&d, link, save, OP_CARD_DIRECTORY);
		if (err)
			return err;

		dialogue_move_summed(&d, XPLORER_CYCLE_RX_FAST, dialogue_take_address(&d), both,
				     sizeof(both));
		err = dialogue_end(&d);
		if (!err && !d.damaged) {
			memcpy(entries, both[save->slot - 1], sizeof(both[0]));
			return 0;
		}
	}
	if (err)
		return err;
	return damaged(link, "the card's directory");
}

/* What the directory tells. */
struct listing {
	uint32_t size; /* of the save, or 0 if there is none of that name */
	uint32_t free_size;
};

static int look_up(struct link *link, const struct save *save, struct listing *listing)
{
	struct entry entries[ENTRIES];
	const int err = read_directory(link, save, entries);
	uint32_t size;

	*listing = (struct listing){ .free_size = SAVE_MAX_SIZE };
	for (uint32_t i = 0; !err && i < ENTRIES && entries[i].name[0]; i++) {
		size = MIN(le32toh(entries[i].size), SAVE_MAX_SIZE);
		listing->free_size -= MIN(size, listing->free_size);
		if (!strncmp(entries[i].name, save->name, SAVE_MAX_NAME))
			listing->size = size;
	}
	return err;
}

static int refuse(struct link *link, const struct save *save, const char *why)
{
	return fail(&link->cart.fault, XPLORER_ERR_CARD_FAILED,
		    "`xplorer memcard ls` shows what is on it.", "the card in slot %u %s",
		    save->slot, why);
}

int stock_list_saves(struct cart *cart, const struct save *save, xplorer_save_fn fn)
{
	char name[SAVE_MAX_NAME + 1] = "";
	struct entry entries[ENTRIES];
	const int err = read_directory(to_link(cart), save, entries);
	uint32_t i;

	for (i = 0; !err && i < ENTRIES && entries[i].name[0]; i++) {
		memcpy(name, entries[i].name, SAVE_MAX_NAME);
		fn(save->data,
		   &(struct xplorer_save){ .name = name, .len = le32toh(entries[i].size) });
	}
	return err;
}

/* *@whole tells whether @size bytes of the right save came. */
static int read_once(struct link *link, const struct save *save, uint8_t *bytes, uint32_t size,
		     bool *whole)
{
	struct dialogue d;
	uint32_t len;
	const int err = dialogue_begin(&d, link, save, OP_CARD_READ_FILE);

	if (err)
		return err;

	dialogue_send_name(&d);
	len = dialogue_take_fragments(&d, bytes);
	*whole = !d.damaged && len == size;
	return dialogue_end(&d);
}

/* Each sector of @bytes that is not yet @sure gets what was @seen. Returns whether all are sure. */
static bool confirm(uint8_t *bytes, const uint8_t *seen, bool *sure, uint32_t size, bool first)
{
	bool all = true;
	uint32_t at;

	for (at = 0; at < size; at += SECTOR_SIZE, sure++) {
		if (*sure)
			continue;
		*sure = !first && !memcmp(bytes + at, seen + at, SECTOR_SIZE);
		memcpy(bytes + at, seen + at, SECTOR_SIZE);
		all &= *sure;
	}
	return all;
}

/* The fragments have no checksum. With @guessed, @bytes counts as a first read. */
static int read_verified(struct link *link, const struct save *save, uint8_t *bytes, uint32_t size,
			 bool guessed)
{
	bool sure[SAVE_MAX_SIZE / SECTOR_SIZE] = { false }, first = !guessed;
	uint8_t seen[SAVE_MAX_SIZE];
	bool whole;
	int err;

	for (unsigned int reads = 0; reads < READS; reads++) {
		err = read_once(link, save, seen, size, &whole);
		if (err)
			return err;
		if (!whole)
			continue;

		if (confirm(bytes, seen, sure, size, first))
			return 0;
		first = false;
	}
	return damaged(link, "each read of the save");
}

/* As look_up(), but it fails if the card has no such save. */
static int find_save(struct link *link, const struct save *save, struct listing *listing)
{
	const int err = look_up(link, save, listing);

	if (err || listing->size)
		return err;
	return refuse(link, save, "has no save of that name");
}

int stock_read_save(struct cart *cart, struct save *save)
{
	struct link *link = to_link(cart);
	struct listing listing;
	const int err = find_save(link, save, &listing);

	if (err)
		return err;

	save->len = listing.size;
	return read_verified(link, save, save->bytes, save->len, false);
}

static int send_save(struct link *link, const struct save *save)
{
	uint8_t echo[ECHO_SIZE], count = save->len / FRAGMENT_SIZE, handle;
	struct dialogue d;
	uint32_t buffer, at;
	const int err = dialogue_begin(&d, link, save, OP_CARD_WRITE_FILE);

	if (err)
		return err;

	dialogue_send_name(&d);
	dialogue_move(&d, XPLORER_CYCLE_RX, echo, sizeof(echo));
	buffer = dialogue_take_address(&d);
	dialogue_move(&d, XPLORER_CYCLE_TX, &count, 1);
	for (at = 0; at < save->len; at += FRAGMENT_SIZE)
		dialogue_move_summed(&d, XPLORER_CYCLE_TX, buffer, save->bytes + at, FRAGMENT_SIZE);
	dialogue_move(&d, XPLORER_CYCLE_RX, &handle, 1);
	return dialogue_end(&d);
}

/* *@equal tells whether the card holds the save as it was given. */
static int compare_save(struct link *link, const struct save *save, bool *equal)
{
	uint8_t seen[SAVE_MAX_SIZE];
	struct listing listing;
	int err;

	*equal = false;
	err = look_up(link, save, &listing);
	if (err || listing.size != save->len)
		return err;

	memcpy(seen, save->bytes, save->len);
	err = read_verified(link, save, seen, save->len, true);
	*equal = !memcmp(seen, save->bytes, save->len);
	return err;
}

static int remove_save(struct link *link, const struct save *save)
{
	struct dialogue d;
	int err;

	err = dialogue_begin(&d, link, save, OP_CARD_DELETE_FILE);
	if (err)
		return err;

	dialogue_send_name(&d);
	err = dialogue_end(&d);
	if (err || !d.damaged)
		return err;
	return damaged(link, "the name of the save to delete");
}

/* The firmware writes a fragment whatever its checksum says, so a wrong save is taken off again. */
static int undo_write(struct link *link, const struct save *save)
{
	struct listing listing;
	int err;

	err = look_up(link, save, &listing);
	if (err)
		return err;
	if (!listing.size)
		return refuse(link, save, "did not take the save");

	err = remove_save(link, save);
	if (err)
		return err;
	return damaged(link, "the save");
}

int stock_write_save(struct cart *cart, const struct save *save)
{
	struct link *link = to_link(cart);
	struct listing listing;
	bool equal;
	int err;

	err = look_up(link, save, &listing);
	if (err)
		return err;
	if (listing.size)
		return refuse(link, save, "has a save of that name");
	if (listing.free_size < save->len)
		return refuse(link, save, "is too full");

	err = send_save(link, save);
	if (err)
		return err;

	err = compare_save(link, save, &equal);
	if (err || equal)
		return err;
	return undo_write(link, save);
}

int stock_delete_save(struct cart *cart, const struct save *save)
{
	struct link *link = to_link(cart);
	struct listing listing;
	int err;

	err = find_save(link, save, &listing);
	if (err)
		return err;

	err = remove_save(link, save);
	if (err)
		return err;

	err = look_up(link, save, &listing);
	if (err || !listing.size)
		return err;
	return refuse(link, save, "did not let go of the save");
}
