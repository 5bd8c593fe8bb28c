// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Copies are compared whole. Each has passed its checksum, so a wrong one has two errors at least,
 * and another would need the very same two. Single bytes agree by chance far sooner.
 */
#include "daemon/cart/common/checked.h"
#include "daemon/base/util.h"
#include "daemon/cart/common/line.h"

#include <string.h>
#include <zlib.h>

#define MAX_CHUNK  KIB(4)
#define MAX_READS  8
#define MAX_WRITES 12
/* So many writes of a long chunk are enough for any struct care to tell the game from noise. */
#define SHORTEN_AFTER 5
#define WORD	      sizeof(uint32_t)

/* How many bits of a chunk a running game is expected to change: one variable's. */
#define GAME_BITS 32

struct care {
	unsigned int copies;	/* that must agree; what was written counts as one */
	unsigned int max_reads; /* after which the memory is taken to be changing */
	unsigned int misses;	/* after which a word that was written is taken to be changing */
};

/* On a noisy line, two commands may have the same bit of their address damaged. */
static const struct care quiet_care = { .copies = 2, .max_reads = 4, .misses = 3 };
static const struct care noisy_care = { .copies = 3, .max_reads = MAX_READS, .misses = 5 };

struct range {
	struct cart *cart;
	uint32_t address, len;
	uint32_t flags; /* of its reads */
};

static const struct care *care_for(const struct cart *cart)
{
	if (line_is_noisy(cart))
		return &noisy_care;
	return &quiet_care;
}

static enum cart_guard guard_of(struct cart *cart, uint32_t address, uint32_t flags)
{
	if (!cart->ops->guard)
		return CART_GUARD_SECOND_LOOK;
	return cart->ops->guard(cart, address, flags);
}

bool checked_looks_twice(struct cart *cart, uint32_t address, uint32_t flags)
{
	return guard_of(cart, address, flags) == CART_GUARD_SECOND_LOOK;
}

static uint32_t limit_chunk(const struct range *range)
{
	if (!checked_looks_twice(range->cart, range->address, range->flags))
		return range->len;
	return MIN(range->len, MIN(line_chunk_size(range->cart), MAX_CHUNK));
}

/* Counts a chunk that has just moved. That may have changed the guard, so it is asked anew. */
static enum cart_guard count_chunk(const struct range *range)
{
	struct cart *cart = range->cart;
	const enum cart_guard guard = guard_of(cart, range->address, range->flags);

	line_count(cart, range->len);
	if (guard == CART_GUARD_NONE && line_is_noisy(cart))
		cart->line.unchecked++;
	return guard;
}

static int read_copy(const struct range *range, uint8_t *buf)
{
	struct cart *cart = range->cart;
	uint32_t at = 0, part;
	int err;

	while (at < range->len) {
		part = range->len - at;
		err = cart->ops->read(cart, range->address + at, buf + at, &part, range->flags);
		if (!err)
			at += part;
		else if (err != CART_AGAIN)
			return err;
	}

	line_count(cart, range->len);
	return 0;
}

static unsigned int count_equal(const uint32_t *crcs, unsigned int count, uint32_t crc)
{
	unsigned int equal = 0;

	for (unsigned int i = 0; i < count; i++)
		equal += crcs[i] == crc;
	return equal;
}

/* @buf holds the first copy, and afterwards the last. */
static int read_until_agreed(const struct range *range, uint8_t *buf, bool *agreed)
{
	uint32_t crcs[MAX_READS];
	int err;

	for (unsigned int reads = 1;; reads++) {
		const struct care *care = care_for(range->cart);
		const uint32_t crc = crc32(0, buf, range->len);

		crcs[reads - 1] = crc;
		*agreed = count_equal(crcs, reads, crc) >= care->copies;
		if (*agreed || reads >= care->max_reads)
			return 0;

		err = read_copy(range, buf);
		if (err)
			return err;
	}
}

/*
 * Copies that never agree are no error, since a game changes its memory, and so do the interrupts
 * of a frozen console. The last one is taken if the cable has damaged nothing meanwhile.
 */
static int read_and_look_again(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			       uint32_t flags)
{
	struct range range = { cart, address, *len, flags };
	const uint32_t retries = cart->retries;
	bool agreed, had_errors;
	int err;

	range.len = limit_chunk(&range);
	err = cart->ops->read(cart, address, buf, &range.len, flags);
	if (err)
		return err;

	*len = range.len;
	if (count_chunk(&range) != CART_GUARD_SECOND_LOOK)
		return 0;

	err = read_until_agreed(&range, buf, &agreed);
	if (err)
		return err;

	had_errors = cart->retries != retries;
	line_adapt(cart, range.len, had_errors);
	if (agreed || !had_errors)
		return 0;
	if (range.len > LINE_MIN_CHUNK)
		return CART_AGAIN;

	cart->line.unchecked++;
	return 0;
}

int checked_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags)
{
	bool confirmed = false;
	int err;

	if (cart->ops->read_confirmed) {
		err = cart->ops->read_confirmed(cart, address, buf, len, flags, &confirmed);
		if (err)
			return err;
	}
	if (!confirmed)
		return read_and_look_again(cart, address, buf, len, flags);

	line_count(cart, *len);
	return 0;
}

/* Leaves in @seen what the memory holds. */
static int read_back(const struct range *range, const uint8_t *sent, uint8_t *seen)
{
	bool agreed;
	int err;

	for (unsigned int copies = 1; copies < care_for(range->cart)->copies; copies++) {
		err = read_copy(range, seen);
		if (err)
			return err;

		/* It may be the read that was damaged. */
		if (memcmp(seen, sent, range->len) != 0)
			return read_until_agreed(range, seen, &agreed);
	}
	return 0;
}

/* Damage to the data changes few bits. Damage to the address leaves the old bytes there. */
static bool has_missed(const struct range *range, const uint8_t *sent, const uint8_t *seen)
{
	uint32_t tolerated = 4 + range->len / 8, wrong_bits = 0;

	if (range->cart->motion != CART_FROZEN)
		tolerated += GAME_BITS;

	for (uint32_t i = 0; i < range->len; i++)
		wrong_bits += __builtin_popcount(seen[i] ^ sent[i]);
	return wrong_bits > tolerated;
}

/*
 * Whether a running game explains each wrong word. It changes the same ones after every write, and
 * noise does not. @misses counts for each word how often it has been wrong.
 */
static bool is_games_doing(const struct range *range, const uint8_t *sent, const uint8_t *seen,
			   uint8_t *misses)
{
	bool explained = range->cart->motion != CART_FROZEN;

	for (uint32_t at = 0; at < range->len; at += WORD) {
		if (!memcmp(seen + at, sent + at, MIN(range->len - at, WORD)))
			continue;

		misses[at / WORD]++;
		if (misses[at / WORD] < care_for(range->cart)->misses)
			explained = false;
	}
	return explained;
}

static int fail_read_back(const struct range *range)
{
	range->cart->retries++;
	return fail(
		&range->cart->fault, XPLORER_ERR_DAMAGED,
		"If that is RAM, they may have landed elsewhere. `xplorer doctor` checks the cable.",
		"%u bytes at %08Xh read back other than they were written", range->len,
		range->address);
}

/*
 * The chunk has been written once, and is written again until it reads back right. Returns
 * CART_AGAIN if a shorter one has better odds.
 */
static int confirm_write(const struct range *range, const uint8_t *sent)
{
	uint8_t seen[MAX_CHUNK], misses[MAX_CHUNK / WORD] = { 0 };
	struct cart *cart = range->cart;
	bool missed = false;
	int err;

	for (unsigned int writes = 1;; writes++) {
		err = read_back(range, sent, seen);
		if (err)
			return err;

		if (!memcmp(seen, sent, range->len)) {
			cart->retries += writes - 1;
			if (missed)
				return fail_read_back(range);
			return 0;
		}
		if (is_games_doing(range, sent, seen, misses))
			return 0;

		missed |= has_missed(range, sent, seen);
		if (missed && (cart->motion == CART_FROZEN || writes == MAX_WRITES))
			return fail_read_back(range);
		if (!missed && writes == SHORTEN_AFTER && range->len > LINE_MIN_CHUNK) {
			cart->retries++;
			return CART_AGAIN;
		}
		if (writes == MAX_WRITES)
			return fail_read_back(range);

		err = cart_write_by(cart, cart->ops->write, range->address, sent, range->len);
		if (err)
			return err;
		line_count(cart, range->len);
	}
}

static int write_and_look_again(struct cart *cart, uint32_t address, const uint8_t *buf,
				uint32_t *len)
{
	struct range range = { cart, address, .len = *len };
	const uint32_t retries = cart->retries;
	int ret;

	range.len = limit_chunk(&range);
	ret = cart->ops->write(cart, address, buf, &range.len);
	if (ret)
		return ret;

	*len = range.len;
	if (count_chunk(&range) != CART_GUARD_SECOND_LOOK)
		return 0;

	/* The guard may have changed under the write, which was then not limited. */
	range.len = MIN(range.len, MAX_CHUNK);
	*len = range.len;

	ret = confirm_write(&range, buf);
	line_adapt(cart, range.len, cart->retries != retries);
	if (cart->retries != retries)
		cart->line.damaged_writes++;
	if (ret != XPLORER_ERR_RANGE)
		return ret;

	/* The firmware protects this memory from being read. */
	if (line_is_noisy(cart))
		cart->line.unchecked++;
	return 0;
}

int checked_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	bool confirmed = false;
	int err;

	if (cart->ops->write_confirmed) {
		err = cart->ops->write_confirmed(cart, address, buf, len, &confirmed);
		if (err)
			return err;
	}
	if (!confirmed)
		return write_and_look_again(cart, address, buf, len);

	line_count(cart, *len);
	return 0;
}
