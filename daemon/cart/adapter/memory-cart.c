// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/adapter/memory-cart.h"
#include "daemon/cart/journal.h"

#include <inttypes.h>
#include <stdlib.h>

#define JOURNAL_VERSION 0x504c0001

#define TRIES	       12
#define SHORTEST_CHUNK 64

struct cart *plain_create(const struct cart_ops *ops, struct port *port, const char *journal)
{
	struct plain *plain = calloc(1, sizeof(*plain));

	if (!plain)
		return NULL;

	plain->journal = journal_open(journal, JOURNAL_VERSION, sizeof(*plain->owed));
	if (!plain->journal) {
		free(plain);
		return NULL;
	}

	plain->owed = journal_data(plain->journal);
	plain->chunk = PLAIN_CHUNK_SIZE;
	plain->cart = (struct cart){ .ops = ops, .port = port, .patience_ms = CART_PATIENCE_MS };
	return &plain->cart;
}

void plain_destroy(struct cart *cart)
{
	struct plain *plain = to_plain(cart);

	journal_close(plain->journal, *plain->owed);
	free(plain);
}

void plain_note_reset(struct cart *cart)
{
	*to_plain(cart)->owed = 0;
}

int plain_check_seal(struct cart *cart)
{
	if (*to_plain(cart)->owed != PLAIN_SEALED)
		return 0;
	return fail(
		&cart->fault, XPLORER_ERR_NEEDS_RESET, AFTER_RESET_HINT,
		"reset the console: a write or a call was cut off, and any byte could go astray");
}

int plain_needs_reset(struct cart *cart)
{
	return fail(
		&cart->fault, XPLORER_ERR_NEEDS_RESET,
		"Reset the console. If that does not help, `xplorer doctor` checks the adapter.",
		"the cart does not answer its greeting, and may be inside a damaged command");
}

int plain_no_adapter(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE,
		    "Is a cable out? `xplorer doctor` checks the adapter.",
		    "no answer from the console: the %s reads FFh only",
		    adapter_title(port_adapter(cart->port)));
}

int plain_check_flags(struct cart *cart, uint32_t flags)
{
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER))
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --cycle.",
			    "this cart cannot read by an Xplorer's cycles");
	return 0;
}

int plain_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase __always_unused)
{
	enum xplorer_state state;
	int err;

	if (flags & XPLORER_RUN_PRE_BOOT)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --pre-boot.",
			    "this cart cannot start a program before the console has booted");

	err = cart->ops->get_state(cart, &state);
	if (!(flags & XPLORER_RUN_WAIT))
		return err;
	return err == XPLORER_ERR_NO_CONSOLE || err == XPLORER_ERR_TIMEOUT ? CART_AGAIN : err;
}

int plain_chunk(struct cart *cart, plain_move *move, struct piece piece)
{
	struct plain *plain = to_plain(cart);
	int tries, ret;

	for (tries = 0; tries < TRIES; tries++) {
		piece.len = MIN(piece.len, plain->chunk);
		ret = move(cart, &piece);
		if (ret > 0 && !tries)
			plain->chunk = MIN(plain->chunk + plain->chunk / 4, PLAIN_CHUNK_SIZE) & ~3U;
		if (ret != XPLORER_ERR_DAMAGED)
			return ret;
		if (cart_is_cancelled(cart))
			return XPLORER_ERR_CANCELLED;

		cart->retries++;
		plain->chunk = MAX(plain->chunk / 2, SHORTEST_CHUNK) & ~3U;
	}

	return fail(&cart->fault, XPLORER_ERR_DAMAGED, "`xplorer doctor` checks the adapter.",
		    "the bytes at %08Xh were damaged on the cable in each of %d tries",
		    piece.address, TRIES);
}

const struct region *region_at(const struct region *regions, uint32_t physical)
{
	for (; regions->name; regions++)
		if (physical - regions->start < regions->size)
			return regions;
	return NULL;
}

int region_check(struct cart *cart, const struct region *region, enum cart_access access,
		 uint32_t address, uint32_t offset, uint64_t len)
{
	const uint32_t room = region->size - offset;

	if (len > room)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Give a shorter length.",
			    "%" PRIu64 " bytes from %08Xh go past the end of %s, at %08Xh", len,
			    address, region->name, address + room - 1);
	if (access == CART_WRITE && region->use == REGION_ROM)
		return fail(&cart->fault, XPLORER_ERR_RANGE, "Give an address in RAM.",
			    "%08Xh is in %s, which cannot be written", address, region->name);
	return 0;
}
