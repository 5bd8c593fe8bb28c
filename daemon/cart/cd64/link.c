// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A command is the sync, a letter, an address, a length, the data and a 12-bit sum. These are the
 * answers to each of its bytes, without the lag of one byte that libcd64's way of reading adds:
 *
 *	W, B, B, B				00h, R, W, 00h
 *	the letter, the address, the length	00h
 *	after D or G: length + 2 bytes		the data, and then the sum
 *	after B, T or X: data, sum, 2 bytes	00h, and for the last two OK or BC
 *
 * No image of the BIOS was found, so the driver works whether or not it echoes in place of 00h,
 * waits for one more byte after a command, or goes on with a write after it has dropped a byte.
 */
#include "daemon/cart/cd64/link.h"
#include "daemon/cart/n64/saves.h"
#include "formats/bytes.h"

#include <string.h>

enum command {
	READ_RAM = 'D',
	READ_BUS = 'G',
	WRITE_RAM = 'B',
	WRITE_BUS = 'T',
	START = 'X',
};

#define SYNC	  "WBBB"
#define SYNC_SIZE 4

#define SUM_MASK 0xfff
/*
 * After a good sum the BIOS would run what went to RAM. These bits of it are inverted: so many that
 * one damaged bit cannot make it good again.
 */
#define SUM_SPOILER 0xaaa

/* A damaged address shows in no checksum, so the end of each written chunk is read back. */
#define TAIL_SIZE 16

/* Syncs beyond those that finish an open command. */
#define SPARE_SYNCS 8

/* How long the BIOS may stay silent after it has dropped a byte. */
#define DROP_MS 3000

/* Inside a write that was cut the BIOS may drop any of these bytes, so each gets the whole time. */
static int send_sync(struct cart *cart, uint32_t timeout_ms, uint8_t replies[SYNC_SIZE])
{
	int err;

	for (size_t i = 0; i < SYNC_SIZE; i++) {
		err = exchange_offer(cart, SYNC[i], timeout_ms, &replies[i]);
		if (err)
			return err;
	}
	return 0;
}

/* The syncs themselves take the BIOS through the rest of a command that was cut. */
static int synchronize(struct cart *cart)
{
	uint32_t *unfinished = to_saturn_cd64(cart)->unfinished;
	const uint32_t syncs = *unfinished / SYNC_SIZE + SPARE_SYNCS;
	uint32_t timeout_ms = cart->timeout_ms;
	bool driven = false;
	uint8_t replies[SYNC_SIZE];
	int err;

	if (*unfinished)
		timeout_ms = MAX(timeout_ms, DROP_MS);

	for (uint32_t i = 0; i < syncs; i++) {
		err = send_sync(cart, timeout_ms, replies);
		if (err)
			return err;
		if (!memcmp(replies + 1, "RW", 2))
			return 0;
		driven |= replies[1] != EXCHANGE_UNDRIVEN;
	}
	if (!driven)
		return saturn_cd64_fail_undriven(cart);

	*unfinished = 0;
	return saturn_cd64_fail_greeting(cart);
}

static int begin(struct cart *cart, enum command command, uint32_t address, uint32_t len)
{
	const bool reads = command == READ_RAM || command == READ_BUS;
	uint32_t *unfinished = to_saturn_cd64(cart)->unfinished;
	uint8_t header[9] = { command };
	int err;

	err = saturn_cd64_check_safe(cart);
	if (err)
		return err;

	err = synchronize(cart);
	if (err)
		return err;

	bytes_put_be(header + 1, 4, address);
	bytes_put_be(header + 5, 4, len);
	if (reads)
		*unfinished = UNFINISHED_READ;
	else
		*unfinished = UNFINISHED_UNSAFE;
	err = exchange_bytes(cart, header, header, sizeof(header), NULL);
	if (err)
		return err;
	if (header[sizeof(header) - 1] == EXCHANGE_UNDRIVEN)
		return XPLORER_ERR_DAMAGED;

	if (!reads)
		*unfinished = len + CD64_WORD;
	return 0;
}

int cd64_fetch(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	uint8_t sum[2];
	int err;

	if (address < CD64_BUS)
		err = begin(cart, READ_RAM, address, len);
	else
		err = begin(cart, READ_BUS, address, len);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, buf, len, NULL);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, sum, sizeof(sum), NULL);
	if (err)
		return err;
	if (((sum[0] << 8 | sum[1]) & SUM_MASK) != (sum_of(buf, len) & SUM_MASK))
		return XPLORER_ERR_DAMAGED;

	*to_saturn_cd64(cart)->unfinished = 0;
	return 0;
}

/* Ends a write with its @sum, and fetches the verdict. One that @is_spoiled has none to heed. */
static int send_sum(struct cart *cart, uint32_t sum, bool is_spoiled)
{
	uint8_t trailer[4] = { 0 };
	const uint8_t *verdict = trailer + 2;
	int err;

	if (is_spoiled)
		sum ^= SUM_SPOILER;
	trailer[0] = (sum & SUM_MASK) >> 8;
	trailer[1] = sum;

	err = exchange_bytes(cart, trailer, trailer, sizeof(trailer), NULL);
	if (err)
		return err;
	if (verdict[1] == EXCHANGE_UNDRIVEN)
		return XPLORER_ERR_DAMAGED;

	*to_saturn_cd64(cart)->unfinished = 0;
	if (!is_spoiled && memcmp(verdict, "OK", 2) != 0)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

/* *@taken is less than @len if the BIOS has dropped a byte. That is no error. */
static int send(struct cart *cart, enum command command, uint32_t address, const uint8_t *buf,
		uint32_t len, uint32_t *taken)
{
	int err;

	err = begin(cart, command, address, len);
	if (err)
		return err;

	err = exchange_bytes(cart, buf, NULL, len, taken);
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	if (err)
		return err;

	return send_sum(cart, sum_of(buf, len), command == WRITE_RAM);
}

static int read_back(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	uint8_t seen[SATURN_CD64_CHUNK_SIZE];
	int err;

	err = cd64_fetch(cart, address, seen, len);
	if (err)
		return err;
	if (memcmp(seen, buf, len) != 0)
		return XPLORER_ERR_DAMAGED;
	return 0;
}

/* After a dropped byte all that was taken is read back, and otherwise the tail. */
int cd64_store(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	enum command command = WRITE_BUS;
	uint32_t taken, confirmed = 0;
	int err;

	if (address < CD64_BUS)
		command = WRITE_RAM;

	err = send(cart, command, address, buf, *len, &taken);
	if (err)
		return err;

	if (taken < *len) {
		taken -= taken % CD64_WORD;
		if (!taken)
			return XPLORER_ERR_DAMAGED;
	} else {
		confirmed = taken - MIN(taken, TAIL_SIZE);
	}

	err = read_back(cart, address + confirmed, buf + confirmed, taken - confirmed);
	if (err)
		return err;

	*len = taken;
	return 0;
}

int cd64_start(struct cart *cart, uint32_t address, const uint8_t *word)
{
	uint32_t taken;
	int err;

	err = send(cart, START, address, word, CD64_WORD, &taken);
	if (err)
		return err;
	if (taken < CD64_WORD)
		return XPLORER_ERR_DAMAGED;

	/* libcd64 gives one more byte here. The BIOS may not start the ROM without it. */
	exchange_leave_zero(cart);
	return 0;
}

/* Syncs must not finish this write: their bytes could happen to be its checksum. */
int cd64_deliver(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	int err;

	err = begin(cart, WRITE_RAM, address, len);
	if (err)
		return err;

	*to_saturn_cd64(cart)->unfinished = UNFINISHED_UNSAFE;
	err = exchange_bytes(cart, buf, NULL, len, NULL);
	if (err)
		return err;

	err = send_sum(cart, sum_of(buf, len), false);
	if (err)
		return err;

	/* As in cd64_start(). */
	exchange_leave_zero(cart);
	return 0;
}

/* Where nothing answers, each word reads as the low half of its address, twice. */
int cd64_bus_answers(struct cart *cart, uint32_t address, bool *answers)
{
	uint8_t seen[N64_BUS_SAMPLE];
	const int err = cart_read_all(cart, address, seen, sizeof(seen));

	*answers = !err && !n64_is_open_bus(seen);
	return err;
}
