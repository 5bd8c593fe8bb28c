// SPDX-License-Identifier: GPL-2.0-or-later
/* A command is the sync, a letter, an address, a length, the data and a 12-bit sum. */
#include "daemon/cart/cd64/link.h"

#include <string.h>

enum command {
	READ_RAM = 'D',
	READ_BUS = 'G',
	WRITE_RAM = 'B',
	WRITE_BUS = 'T',
	START = 'X',
};

#define SUM_MASK 0xfff
/* With a good sum the BIOS would run what went to RAM. No one damaged bit mends this one. */
#define SUM_SPOILER 0xaaa

/* Syncs that may be sent although nothing is owed. */
#define SLACK 8

/* How long the BIOS may be deaf after it has dropped a byte. */
#define DROP_MS 3000

/* The BIOS has dropped a byte, and listens again. */
#define DROPPED 1

/* The syncs themselves walk the BIOS through the rest of a command that was cut. */
static int get_in_step(struct cart *cart, uint32_t ms)
{
	uint32_t syncs = *to_plain(cart)->owed / CD64_WORD + SLACK;
	bool driven = false;
	uint8_t replies[3];
	int ret;

	while (syncs--) {
		ret = exchange_offer(cart, 'W', ms);
		if (ret >= 0)
			ret = exchange_bytes(cart, (const uint8_t *)"BBB", replies, sizeof(replies),
					     NULL);

		if (ret || !memcmp(replies, "RW", 2))
			return ret;
		driven |= replies[0] != PLAIN_UNDRIVEN;
	}
	if (!driven)
		return plain_no_adapter(cart);

	*to_plain(cart)->owed = 0;
	return plain_needs_reset(cart);
}

static int begin(struct cart *cart, enum command command, uint32_t address, uint32_t len)
{
	const bool reads = command == READ_RAM || command == READ_BUS;
	uint32_t *owed = to_plain(cart)->owed;
	uint8_t header[9] = { command };
	int err = plain_check_seal(cart)
			  ?: get_in_step(cart, *owed ? MAX(cart->patience_ms, DROP_MS)
						     : cart->patience_ms);

	if (err)
		return err;

	put_be32(header + 1, address);
	put_be32(header + 5, len);
	*owed = reads ? PLAIN_READ_OWED : PLAIN_SEALED;
	err = exchange_bytes(cart, header, header, sizeof(header), NULL);
	if (err || header[sizeof(header) - 1] == PLAIN_UNDRIVEN)
		return err ?: XPLORER_ERR_DAMAGED;

	if (!reads)
		*owed = len + CD64_WORD;
	return 0;
}

int cd64_fetch(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint8_t sum[2];
	const int err = begin(cart, address < CD64_BUS ? READ_RAM : READ_BUS, address, len)
				?: exchange_bytes(cart, NULL, buf, len, NULL)
				?: exchange_bytes(cart, NULL, sum, sizeof(sum), NULL);

	if (err)
		return err;
	if (((sum[0] << 8 | sum[1]) ^ sum_of(buf, len)) & SUM_MASK)
		return XPLORER_ERR_DAMAGED;

	*to_plain(cart)->owed = 0;
	return 0;
}

/* Returns 0, or DROPPED with the number of bytes that went before in *@done, or an error. */
static int send(struct cart *cart, enum command command, uint32_t address, const uint8_t *buf,
		uint32_t len, uint32_t *done)
{
	const uint32_t sum =
		(sum_of(buf, len) ^ (command == WRITE_RAM ? SUM_SPOILER : 0)) & SUM_MASK;
	uint8_t end[] = { sum >> 8, sum, 0, 0 };
	int err = begin(cart, command, address, len);

	if (err)
		return err;

	err = exchange_bytes(cart, buf, NULL, len, done);
	if (err == XPLORER_ERR_TIMEOUT)
		return DROPPED;
	if (!err)
		err = exchange_bytes(cart, end, end, sizeof(end), NULL);
	if (err || end[3] == PLAIN_UNDRIVEN)
		return err ?: XPLORER_ERR_DAMAGED;

	*to_plain(cart)->owed = 0;
	return command == WRITE_RAM || !memcmp(end + 2, "OK", 2) ? 0 : XPLORER_ERR_DAMAGED;
}

/* What no sum has vouched for is read back whole. */
int cd64_store(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const enum command command = address < CD64_BUS ? WRITE_RAM : WRITE_BUS;
	uint8_t seen[PLAIN_CHUNK_SIZE];
	uint32_t done = 0, start = 0;
	int ret = send(cart, command, address, buf, len, &done);

	if (ret < 0)
		return ret;

	if (ret == DROPPED) {
		len = done - done % CD64_WORD;
		if (!len)
			return XPLORER_ERR_DAMAGED;
		cart->retries++;
	} else if (command == WRITE_BUS) {
		start = len - MIN(len, PLAIN_TAIL);
	}

	ret = cd64_fetch(cart, address + start, seen, len - start);
	return ret ?: memcmp(seen, buf + start, len - start) ? XPLORER_ERR_DAMAGED : (int)len;
}

int cd64_start(struct cart *cart, uint32_t address, const uint8_t *word)
{
	uint32_t done;
	const int ret = send(cart, START, address, word, CD64_WORD, &done);

	return ret == DROPPED ? XPLORER_ERR_DAMAGED : ret;
}
