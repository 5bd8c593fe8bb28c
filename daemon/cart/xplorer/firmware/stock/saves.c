// SPDX-License-Identifier: GPL-2.0-or-later
/* Whole saves, by the file commands of firmware 1.x. */
#include "daemon/cart/xplorer/firmware/stock/dialogue.h"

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
	int err = link_give_all_back(link) ?: link_ready(link);

	if (err)
		return err;
	if (!command_find(OP_CARD_DIRECTORY, link->firmwares, link->place))
		return fail(&link->cart.fault, XPLORER_ERR_UNSUPPORTED, "Go by sectors.",
			    "only the menu of firmware 1.x has commands for whole saves");

	err = link_ask(link, OP_CARD_OPEN_EVENTS, NULL, NULL, NULL)
		      ?: link_ask(link, OP_CARD_STATUS, NULL, status, NULL);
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
	return err ? err : damaged(link, "the card's directory");
}

/* Returns the save's size, 0 if there is none of that name, or an error. */
static int look_up(struct link *link, const struct save *save, uint32_t *free_size)
{
	struct entry entries[ENTRIES];
	const int err = read_directory(link, save, entries);
	uint32_t size = 0, used = 0, i;

	if (err)
		return err;

	for (i = 0; i < ENTRIES && entries[i].name[0]; i++) {
		used += MIN(le32toh(entries[i].size), SAVE_MAX_SIZE);
		if (!strncmp(entries[i].name, save->name, SAVE_MAX_NAME))
			size = MIN(le32toh(entries[i].size), SAVE_MAX_SIZE);
	}
	if (free_size)
		*free_size = SAVE_MAX_SIZE - MIN(used, SAVE_MAX_SIZE);
	return size;
}

static int refuse(struct link *link, const struct save *save, const char *why)
{
	return fail(&link->cart.fault, XPLORER_ERR_CARD_FAILED,
		    "`xplorer memcard ls` shows what is on it.", "the card in slot %u %s",
		    save->slot, why);
}

int link_list_saves(struct cart *cart, const struct save *save, xplorer_save_fn fn)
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

/* Returns whether @size bytes of the right save came, or an error. */
static int read_once(struct link *link, const struct save *save, uint8_t *bytes, uint32_t size)
{
	struct dialogue d;
	uint32_t len;
	const int err = dialogue_begin(&d, link, save, OP_CARD_READ_FILE);

	if (err)
		return err;

	dialogue_send_name(&d);
	len = dialogue_take_fragments(&d, bytes);
	return dialogue_end(&d) ?: !d.damaged && len == size;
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
static int read_surely(struct link *link, const struct save *save, uint8_t *bytes, uint32_t size,
		       bool guessed)
{
	bool sure[SAVE_MAX_SIZE / SECTOR_SIZE] = { false }, first = !guessed;
	uint8_t seen[SAVE_MAX_SIZE];
	unsigned int reads;
	int ret;

	for (reads = 0; reads < READS; reads++) {
		ret = read_once(link, save, seen, size);
		if (ret < 0 || (ret && confirm(bytes, seen, sure, size, first)))
			return MIN(ret, 0);
		first &= !ret;
	}
	return damaged(link, "each read of the save");
}

int link_read_save(struct cart *cart, struct save *save)
{
	struct link *link = to_link(cart);
	const int size = look_up(link, save, NULL);

	if (size <= 0)
		return size ? size : refuse(link, save, "has no save of that name");

	save->len = size;
	return read_surely(link, save, save->bytes, size, false);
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

/* Returns whether the card holds the save as it was given, or an error. */
static int is_on_card(struct link *link, const struct save *save)
{
	uint8_t seen[SAVE_MAX_SIZE];
	const int size = look_up(link, save, NULL);

	if (size != (int)save->len)
		return MIN(size, 0);

	memcpy(seen, save->bytes, size);
	return read_surely(link, save, seen, size, true) ?: !memcmp(seen, save->bytes, size);
}

static int remove_save(struct link *link, const struct save *save)
{
	struct dialogue d;
	const int err = dialogue_begin(&d, link, save, OP_CARD_DELETE_FILE);

	if (err)
		return err;

	dialogue_send_name(&d);
	return dialogue_end(&d) ?: d.damaged ? damaged(link, "the name of the save to delete") : 0;
}

/* The firmware writes a fragment whatever its checksum says, so a wrong save is taken off again. */
int link_write_save(struct cart *cart, const struct save *save)
{
	struct link *link = to_link(cart);
	uint32_t free_size = 0;
	int ret = look_up(link, save, &free_size);

	if (ret)
		return ret < 0 ? ret : refuse(link, save, "has a save of that name");
	if (free_size < save->len)
		return refuse(link, save, "is too full");

	ret = send_save(link, save) ?: is_on_card(link, save);
	if (ret)
		return MIN(ret, 0);

	ret = look_up(link, save, NULL);
	if (ret > 0)
		return remove_save(link, save) ?: damaged(link, "the save");
	return ret ? ret : refuse(link, save, "did not take the save");
}

int link_delete_save(struct cart *cart, const struct save *save)
{
	struct link *link = to_link(cart);
	int ret = look_up(link, save, NULL);

	if (ret <= 0)
		return ret ? ret : refuse(link, save, "has no save of that name");

	ret = remove_save(link, save) ?: look_up(link, save, NULL);
	return ret > 0 ? refuse(link, save, "did not let go of the save") : ret;
}
