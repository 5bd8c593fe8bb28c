// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Putting console/resident/hook-datel.c into a game, where it stays until the kernel is set up
 * anew.
 *
 * The game handler can call no code of ours, and a patched instruction could stay hidden behind the
 * cache. So one pointer is changed: the hook becomes the last element of the kernel's first
 * interrupt chain. It must not be the first, since Sony's BIOS can only remove a chain's first.
 */
#include "console/bios.h"
#include "daemon/cart/common/journal.h"
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>

#define CHAINS_SIZE  32
#define MAX_ELEMENTS 16

/* The first may be damaged on its way. */
#define QUESTIONS 2

/* An entry of the kernel's table of tables. */
struct blocks {
	uint32_t start, size;
};

#define TABLE_COUNT ((BIOS_FILES - BIOS_CHAINS) / sizeof(struct blocks) + 1)

static bool covers_hook(const struct cart *cart, uint32_t address, uint64_t len)
{
	return psx_ram_overlaps(cart, address, len, DATEL_HOOK_BASE,
				DATEL_HOOK_BASE + DATEL_HOOK_ROOM) ||
	       psx_ram_overlaps(cart, address, len, DATEL_LINK_STROBE_AT,
				DATEL_LINK_STROBE_AT + sizeof(uint32_t));
}

int datel_check_hook_ram(struct cart *cart, uint32_t address, uint64_t len)
{
	if (!covers_hook(cart, address, len))
		return 0;
	return fail(&cart->fault, XPLORER_ERR_RANGE, "Programs have 80010000h to 801FFFFFh.",
		    "in a game our link keeps %08Xh to %08Xh, and the word at %08Xh",
		    KERNEL_START + psx_physical(DATEL_HOOK_BASE), MONITOR_FLOOR - 1,
		    DATEL_LINK_STROBE_AT);
}

static int refuse(struct cart *cart, const char *why)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, DATEL_RESET_HINT,
		    "the cart answers, but our link cannot join the game: %s", why);
}

/* *@chains gets the address of the first chain's pointer. */
static int check_kernel(struct cart *cart, uint32_t *chains)
{
	struct blocks tables[TABLE_COUNT];
	const int err = game_handler_read(cart, BIOS_CHAINS, tables, sizeof(tables));

	if (err)
		return err;
	if (le32toh(tables[0].size) != CHAINS_SIZE)
		return refuse(cart, "it has replaced the BIOS's kernel");

	for (const struct blocks *table = tables; table < tables + TABLE_COUNT; table++)
		if (covers_hook(cart, le32toh(table->start), le32toh(table->size)))
			return refuse(cart, "its control blocks leave no room");

	*chains = le32toh(tables[0].start);
	return 0;
}

/* *@pointer moves along the chain, to the word that points to the hook or to nothing. */
static int walk_chain(struct cart *cart, uint32_t *pointer, bool *hooked)
{
	uint32_t next;
	int err;

	for (int i = 0; i < MAX_ELEMENTS && psx_is_ram(*pointer) && *pointer % 4 == 0; i++) {
		err = game_handler_read(cart, *pointer, &next, sizeof(next));
		if (err)
			return err;

		next = le32toh(next);
		*hooked = psx_physical(next) == psx_physical(DATEL_HOOK_ELEMENT);
		if (!next || *hooked)
			return 0;
		*pointer = next;
	}
	return refuse(cart, "its interrupt chain has no end");
}

static int set_pointer(struct cart *cart, uint32_t pointer, uint32_t element)
{
	const uint32_t word = htole32(element);

	return game_handler_write(cart, pointer, &word, sizeof(word));
}

static int put_in(struct datel *datel, uint32_t *pointer)
{
	struct cart *cart = &datel->cart;
	bool hooked = false;
	int err;

	err = check_kernel(cart, pointer);
	if (err)
		return err;

	err = walk_chain(cart, pointer, &hooked);
	if (err || hooked)
		return err;

	/* Whatever was frozen or borrowed belonged to an earlier game. */
	cart->resets++;
	datel_forget(datel);
	datel->state = DATEL_STATE_FIRMWARE;

	err = game_handler_write(cart, DATEL_HOOK_BASE, psx_datel_hook_image, psx_datel_hook_size);
	if (err)
		return err;
	return set_pointer(cart, *pointer, DATEL_HOOK_ELEMENT);
}

/* The game goes on whatever @err is, and the first error is reported. */
static int resume_after(struct cart *cart, int err)
{
	const struct fault fault = cart->fault;

	if (!err)
		return game_handler_resume(cart);

	if (err == XPLORER_ERR_UNSUPPORTED || err == XPLORER_ERR_DAMAGED)
		game_handler_resume(cart);
	cart->fault = fault;
	return err;
}

static int await_hook(struct cart *cart)
{
	int err = XPLORER_ERR_NO_CONSOLE;
	uint8_t reply;

	for (int i = 0; err == XPLORER_ERR_NO_CONSOLE && i < QUESTIONS; i++)
		err = exchange_offer(cart, DATEL_QUESTION, CART_SHORT_TIMEOUT_MS, &reply);
	return err;
}

static int take_out(struct cart *cart, uint32_t pointer)
{
	const int err = set_pointer(cart, pointer, 0);

	if (err)
		return err;
	return refuse(cart, "no interrupt reaches the BIOS's kernel");
}

static int install(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	uint32_t pointer = 0;
	int err;

	err = put_in(datel, &pointer);
	err = resume_after(cart, err);
	if (err)
		return err;

	err = await_hook(cart);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;

	err = take_out(cart, pointer);
	return resume_after(cart, err);
}

/* No cancel reaches it, since one between two commands would leave the game held. */
int datel_install_hook(struct datel *datel)
{
	struct cart_host *const host = datel->cart.host;
	int err;

	datel->cart.host = NULL;
	journal_note(&datel->record->in_game_handler, true);
	err = install(datel);
	if (!err || err == XPLORER_ERR_UNSUPPORTED)
		journal_note(&datel->record->in_game_handler, false);
	datel->cart.host = host;
	return err;
}
