// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/adapter/saturn-cd64.h"
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/retry.h"

#include <stdlib.h>

#define JOURNAL_VERSION 0x504c0001

#define TRIES	       12
#define SHORTEST_CHUNK 64

struct cart *saturn_cd64_create(const struct cart_ops *ops, struct port *port, const char *journal,
				size_t size)
{
	static const struct journal_format format = { JOURNAL_VERSION, .size = sizeof(uint32_t) };
	struct saturn_cd64 *memory = calloc(1, size);

	if (!memory)
		return NULL;

	memory->journal = journal_open(journal, &format);
	if (!memory->journal) {
		free(memory);
		return NULL;
	}

	memory->unfinished = journal_data(memory->journal);
	memory->chunk_size = SATURN_CD64_CHUNK_SIZE;
	memory->cart = (struct cart){ .ops = ops, .port = port, .timeout_ms = CART_TIMEOUT_MS };
	return &memory->cart;
}

void saturn_cd64_destroy(struct cart *cart)
{
	struct saturn_cd64 *memory = to_saturn_cd64(cart);

	journal_close(memory->journal, *memory->unfinished);
	free(memory);
}

void saturn_cd64_note_reset(struct cart *cart)
{
	*to_saturn_cd64(cart)->unfinished = 0;
}

int saturn_cd64_check_safe(struct cart *cart)
{
	if (*to_saturn_cd64(cart)->unfinished != UNFINISHED_UNSAFE)
		return 0;
	return fail(
		&cart->fault, XPLORER_ERR_NEEDS_RESET, AFTER_RESET_HINT,
		"reset the console: a write or a call was cut off, and any further byte could land at a wrong address");
}

int saturn_cd64_fail_greeting(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_NEEDS_RESET,
		    "Reset the console. If that does not help, " ADAPTER_HINT,
		    "the cart does not answer its greeting, and may be inside a damaged command");
}

int saturn_cd64_fail_undriven(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE, "Is a cable out? " ADAPTER_HINT,
		    "no answer from the console: the %s reads FFh only",
		    adapter_title(port_adapter(cart->port)));
}

int saturn_cd64_check_flags(struct cart *cart, uint32_t flags)
{
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER))
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --cycle.",
			    "this cart cannot read by an Xplorer's cycles");
	return 0;
}

int saturn_cd64_run_begin(struct cart *cart, uint32_t flags, uint32_t *phase __always_unused)
{
	enum xplorer_state state;
	int err;

	if (flags & XPLORER_RUN_PRE_BOOT)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --pre-boot.",
			    "this cart cannot start a program before the console has booted");

	err = cart->ops->get_state(cart, &state);
	if (flags & XPLORER_RUN_WAIT &&
	    (err == XPLORER_ERR_NO_CONSOLE || err == XPLORER_ERR_TIMEOUT))
		return CART_AGAIN;
	return err;
}

/* The CD64 takes only whole words. */
static void set_chunk_size(struct saturn_cd64 *memory, uint32_t size)
{
	size = MAX(size, SHORTEST_CHUNK);
	size = MIN(size, SATURN_CD64_CHUNK_SIZE);
	memory->chunk_size = size - size % sizeof(uint32_t);
}

int saturn_cd64_move(struct cart *cart, chunk_try_fn *try, struct chunk *chunk)
{
	static const struct retry_limits limits = { .max_tries = TRIES };
	struct saturn_cd64 *memory = to_saturn_cd64(cart);
	unsigned int tries = 0;
	int err;

	do {
		chunk->len = MIN(chunk->len, memory->chunk_size);
		err = try(cart, chunk);
		if (!err && !tries && chunk->len)
			set_chunk_size(memory, memory->chunk_size + memory->chunk_size / 4);
		if (err == XPLORER_ERR_DAMAGED) {
			set_chunk_size(memory, memory->chunk_size / 2);
			fault_set(&cart->fault, ADAPTER_HINT,
				  "the bytes at %08Xh were damaged on the cable", chunk->address);
		}
		err = cart_retry(cart, &limits, err, ++tries);
	} while (err == CART_AGAIN);
	return err;
}

int saturn_cd64_read(struct cart *cart, chunk_try_fn *try, uint32_t address, uint8_t *buf,
		     uint32_t *len)
{
	struct chunk chunk = { address, *len, .in = buf };
	const int err = saturn_cd64_move(cart, try, &chunk);

	*len = chunk.len;
	return err;
}

int saturn_cd64_write(struct cart *cart, chunk_try_fn *try, uint32_t address, const uint8_t *buf,
		      uint32_t *len)
{
	static const uint8_t zeros[SATURN_CD64_CHUNK_SIZE];
	struct chunk chunk = { address, *len, .out = buf };
	int err;

	if (!buf)
		chunk.out = zeros;
	err = saturn_cd64_move(cart, try, &chunk);
	*len = chunk.len;
	return err;
}
