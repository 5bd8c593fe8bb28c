// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The firmware's handler for games, as Caetla 0.34 has it at 1F001FB4h. Numbers go MSB first.
 *
 *	the PC gives				the cart gives
 *	i, n, a function			d, o, 0
 *	01h: four bytes				12345678h
 *	     address, length, data, a byte	anything, the data, the low byte of their sum
 *	     that until a length is 0		anything
 *	     two bytes				O, K
 *	09h: address, length, 0, data		anything
 *	0Dh					nothing more; the game goes on
 *
 * After any other byte or function it starts over.
 *
 * Caetla holds the game from the first function until 0Dh. Datel's own firmware may serve one
 * function in each interrupt, so every command waits for a frame.
 *
 * Nothing checks a function, an address or a length, and the handler has no time-out. Damage to
 * those bytes can therefore crash the game, so these commands only bring the hook.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/reread.h"
#include "daemon/cart/datel/datel.h"

#include <endian.h>
#include <string.h>

#define TRIES 8

/* More than any command has beside its data. */
#define DRAIN_SPARE 32

#define READ_MAGIC 0x12345678

enum function {
	FUNCTION_READ = 0x01,
	FUNCTION_WRITE = 0x09,
	FUNCTION_RESUME = 0x0d,
};

struct range {
	struct cart *cart;
	uint32_t address;
};

static int fail_damaged(struct cart *cart, const char *what)
{
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT, "the firmware in the game %s",
		    what);
}

/* *@taken tells whether the handler has had the greeting and the function in a row. */
static int try_begin(struct cart *cart, enum function function, bool *taken)
{
	uint8_t reply;
	int err;

	*taken = false;
	err = exchange_offer(cart, DATEL_GAME_GREETING, CART_SHORT_TIMEOUT_MS, &reply);
	if (err || reply != 'd')
		return err;

	err = exchange_byte(cart, 'n', &reply);
	if (err || reply != 'o')
		return err;

	err = exchange_byte(cart, function, &reply);
	*taken = !err && reply != 'd';
	return err;
}

static int begin(struct cart *cart, enum function function)
{
	bool taken;
	int err;

	for (int tries = 0; tries < TRIES; tries++) {
		err = try_begin(cart, function, &taken);
		if (err || taken)
			return err;
	}
	return fail_damaged(cart, "does not answer its greeting");
}

static int send_range(struct cart *cart, uint32_t address, uint32_t len)
{
	const uint32_t words[] = { htobe32(address), htobe32(len) };

	return exchange_bytes(cart, (const uint8_t *)words, NULL, sizeof(words), NULL);
}

/* A cable that is out gives the same bytes in every read, and only this shows it. */
static int end_read(struct cart *cart)
{
	uint8_t reply[2];
	int err;

	err = send_range(cart, 0, 0);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, reply, sizeof(reply), NULL);
	if (err || !memcmp(reply, "OK", sizeof(reply)))
		return err;
	return fail_damaged(cart, "does not end a read with OK");
}

/* The sum has eight bits. Two reads that agree prove more, so it is left aside. */
static int read_once(void *context, uint8_t *buf, size_t len)
{
	const struct range *range = context;
	struct cart *cart = range->cart;
	int err;

	err = send_range(cart, range->address, len);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, buf, len, NULL);
	if (err)
		return err;
	return exchange_byte(cart, 0, NULL);
}

static int begin_read(struct cart *cart)
{
	uint32_t magic;
	int err;

	err = begin(cart, FUNCTION_READ);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, (uint8_t *)&magic, sizeof(magic), NULL);
	if (err || be32toh(magic) == READ_MAGIC)
		return err;

	err = end_read(cart);
	if (err)
		return err;
	return fail_damaged(cart, "has misheard a read");
}

/* At most DATEL_HOOK_ROOM bytes. */
int game_handler_read(struct cart *cart, uint32_t address, void *buf, uint32_t len)
{
	struct range range = { cart, address };
	uint8_t scratch[DATEL_HOOK_ROOM];
	const struct reread reread = { read_once, &range, scratch, len, .max_reads = TRIES };
	bool agreed;
	int err;

	err = begin_read(cart);
	if (err)
		return err;

	err = read_once(&range, buf, len);
	if (err)
		return err;

	err = reread_until_agreed(&reread, buf, &agreed);
	if (err)
		return err;

	err = end_read(cart);
	if (err || agreed)
		return err;
	return fail_damaged(cart, "gives other bytes each time");
}

/* A length of 0 would mean 4 GB. */
static int write_once(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	uint8_t reply;
	int err;

	err = begin(cart, FUNCTION_WRITE);
	if (err)
		return err;

	err = send_range(cart, address, len);
	if (err)
		return err;

	/* A handler that has missed the function would search the data for its greeting. */
	err = exchange_byte(cart, 0, &reply);
	if (err)
		return err;
	if (reply == 'd')
		return fail_damaged(cart, "has misheard a write");

	return exchange_bytes(cart, buf, NULL, len, NULL);
}

/* From 1 to DATEL_HOOK_ROOM bytes, which are written until they read back right. */
int game_handler_write(struct cart *cart, uint32_t address, const void *buf, uint32_t len)
{
	uint8_t seen[DATEL_HOOK_ROOM];
	int err;

	for (int tries = 0; tries < TRIES; tries++) {
		err = write_once(cart, address, buf, len);
		if (err)
			return err;

		err = game_handler_read(cart, address, seen, len);
		if (err || !memcmp(seen, buf, len))
			return err;
		cart->retries++;
	}
	return fail_damaged(cart, "keeps other bytes than it was given");
}

int game_handler_resume(struct cart *cart)
{
	return begin(cart, FUNCTION_RESUME);
}

/*
 * Zeros end a read, as an empty block. In a write they go to the hook's own RAM, or to the pointer
 * to it, whose first bytes alone are 0 or the same address in another segment. Only in a write's
 * address or length do they cost the game, which would hang there in any case.
 */
int game_handler_drain(struct cart *cart)
{
	struct datel_record *record = to_datel(cart)->record;
	uint8_t replies[DATEL_HOOK_ROOM + DRAIN_SPARE];
	const int err = exchange_bytes(cart, NULL, replies, sizeof(replies), NULL);

	if (err && err != XPLORER_ERR_TIMEOUT)
		return err;

	/* Silence is a game that runs. Undriven lines are a cable that is still out. */
	if (err || replies[sizeof(replies) - 1] != EXCHANGE_UNDRIVEN)
		journal_note(&record->in_game_handler, false);
	return 0;
}
