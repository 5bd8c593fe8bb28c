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
 *
 * A write that is cut off in its address or length can only be completed by its own bytes: with
 * zeros its length would be 0, which means 4 GB. So the journal has the head of each command, and
 * counts its bytes one by one. Whether the byte at the cut was taken shows in the reply that the
 * adapter still holds, since Caetla answers no two of them in a row alike.
 */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/reread.h"
#include "daemon/cart/datel/datel.h"
#include "formats/bytes.h"

#include <endian.h>
#include <string.h>

#define TRIES 8

/* More than any command has beside its data. */
#define DRAIN_SPARE 32

#define READ_MAGIC 0x12345678

/* head_progress: how many bytes may not have been taken, and the reply to the one before. */
#define PROGRESS(left, reply) ((left) << 8 | (reply))
#define PROGRESS_LEFT(word)   ((word) >> 8)
#define PROGRESS_REPLY(word)  ((word)&0xff)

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

static void note_progress(struct cart *cart, uint32_t left, uint8_t reply)
{
	journal_note(&to_datel(cart)->record->head_progress, PROGRESS(left, reply));
}

/* Gives the byte of the head that is @left from its end. A cable that is out takes none. */
static int give_head_byte(struct cart *cart, uint32_t left, uint8_t *reply)
{
	const uint8_t *head = to_datel(cart)->record->head;
	const int err = exchange_byte(cart, head[DATEL_HEAD_SIZE - left], reply);

	if (!err && *reply != EXCHANGE_UNDRIVEN)
		note_progress(cart, left - 1, *reply);
	return err;
}

/* *@reply gets the reply to the last byte. */
static int give_rest_of_head(struct cart *cart, uint32_t left, uint8_t *reply)
{
	int err = 0;

	for (; !err && left; left--)
		err = give_head_byte(cart, left, reply);
	return err;
}

/* *@taken tells whether the handler has had the greeting and the head's function in a row. */
static int try_begin(struct cart *cart, const uint8_t *head, uint32_t len, bool *taken)
{
	uint8_t reply;
	int err;

	*taken = false;
	err = exchange_offer(cart, DATEL_GAME_GREETING, CART_SHORT_TIMEOUT_MS, &reply);
	if (err || reply != 'd')
		return err;

	note_progress(cart, 0, reply);
	err = exchange_byte(cart, 'n', &reply);
	if (err || reply != 'o')
		return err;

	memcpy(to_datel(cart)->record->head + DATEL_HEAD_SIZE - len, head, len);
	note_progress(cart, len, reply);
	err = give_head_byte(cart, len, &reply);
	*taken = !err && reply != 'd';
	return err;
}

/* Gives the first of the @len bytes of @head, which is the function. */
static int begin_with(struct cart *cart, const uint8_t *head, uint32_t len)
{
	bool taken;
	int err;

	for (int tries = 0; tries < TRIES; tries++) {
		err = try_begin(cart, head, len, &taken);
		if (err || taken)
			return err;
	}
	return fail_damaged(cart, "does not answer its greeting");
}

static int begin(struct cart *cart, enum function function)
{
	const uint8_t head = function;

	return begin_with(cart, &head, sizeof(head));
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
	uint8_t head[DATEL_HEAD_SIZE] = { FUNCTION_WRITE };
	uint8_t reply = 0;
	int err;

	bytes_put_be(head + 1, sizeof(address), address);
	bytes_put_be(head + 1 + sizeof(address), sizeof(len), len);
	err = begin_with(cart, head, sizeof(head));
	if (err)
		return err;

	/* A handler that has missed the function would search the data for its greeting. */
	err = give_rest_of_head(cart, sizeof(head) - 1, &reply);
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

static int finish_head(struct cart *cart)
{
	const uint32_t progress = to_datel(cart)->record->head_progress;
	uint32_t left = MIN(PROGRESS_LEFT(progress), DATEL_HEAD_SIZE);
	uint8_t reply;
	int err;

	if (!left)
		return 0;

	err = exchange_last_reply(cart, &reply);
	if (err && err != XPLORER_ERR_TIMEOUT)
		return err;
	if (!err && reply != EXCHANGE_UNDRIVEN && reply != PROGRESS_REPLY(progress)) {
		left--;
		note_progress(cart, left, reply);
	}
	return give_rest_of_head(cart, left, &reply);
}

/*
 * Zeros end a read, as an empty block. In a write they go to the hook's own RAM, or to the pointer
 * to it, whose first bytes alone are 0 or the same address in another segment.
 */
int game_handler_drain(struct cart *cart)
{
	struct datel_record *record = to_datel(cart)->record;
	uint8_t replies[DATEL_HOOK_ROOM + DRAIN_SPARE];
	int err;

	err = finish_head(cart);
	if (!err)
		err = exchange_bytes(cart, NULL, replies, sizeof(replies), NULL);
	if (err && err != XPLORER_ERR_TIMEOUT)
		return err;

	/* Silence is a game that runs. Undriven lines are a cable that is still out. */
	if (err || replies[sizeof(replies) - 1] != EXCHANGE_UNDRIVEN) {
		note_progress(cart, 0, 0);
		journal_note(&record->in_game_handler, false);
	}
	return 0;
}
