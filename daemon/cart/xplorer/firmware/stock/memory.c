// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and writing a chunk, until its checksum is right. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <string.h>

/* Up to here Rx is done before RxFast has made up for its opening and closing. */
#define RX_BYTES 4
/* From here on RxFaster has made up for the command that fetches its first byte. */
#define RX_FASTER_BYTES 128

static int read_once(struct link *link, enum opcode opcode, uint32_t address, uint8_t *buf,
		     uint32_t len)
{
	struct exchange exchange;
	const int err = stock_choose(link, opcode, &exchange);

	if (err)
		return err;

	link_set_range(&exchange, address, len);
	exchange.in = buf;
	exchange.first = buf[0];
	return link_exchange(link, &exchange);
}

/* RxFast needs an even length. The extra byte is the odd one's neighbour in its halfword. */
static int read_fast(struct link *link, uint32_t address, uint8_t *buf, uint32_t len)
{
	const uint32_t before = len % 2 && address % 2;
	uint8_t even[CHUNK_SIZE] = { 0 };
	int err;

	err = read_once(link, OP_READ_FAST, address - before, even, len + len % 2);
	memcpy(buf, even + before, len);
	return err;
}

/* The firmware garbles RxFaster's first byte, so that one comes by Rx. */
static int read_faster(struct link *link, uint32_t address, uint8_t *buf, uint32_t len,
		       enum calibration calibration)
{
	int err = 0;

	if (link->calibration < calibration)
		err = stock_calibrate(link, calibration);
	if (!err)
		err = read_once(link, OP_READ, address, buf, 1);
	if (!err)
		err = read_once(link, OP_READ_FASTER, address, buf, len);

	if (err == XPLORER_ERR_DAMAGED)
		link->pause_ns = MIN(2 * link->pause_ns + 500, XPLORER_MAX_PAUSE_NS);
	return err;
}

/* Nothing checks the requests of RxFast, and the monitor waits in vain behind a damaged one. */
static bool takes_rx(const struct link *link, uint32_t address, uint32_t len, uint32_t flags)
{
	return flags & XPLORER_READ_RX || len <= RX_BYTES || !psx_is_memory(address) ||
	       link_checks_headers(link);
}

int stock_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len, uint32_t flags)
{
	struct link *link = to_link(cart);
	unsigned int tries = 0;
	int err;

	memset(buf, 0, 1);
	do {
		err = link_ready(link);
		if (err)
			return err;

		*len = link_chunk(*len, tries);
		if (flags & XPLORER_READ_RX_FASTER && psx_is_memory(address))
			err = read_faster(link, address, buf, *len, CALIBRATION_FULL);
		else if (takes_rx(link, address, *len, flags))
			err = read_once(link, OP_READ, address, buf, *len);
		else
			err = read_fast(link, address, buf, *len);
		err = link_retry(link, err, ++tries);
	} while (err == CART_AGAIN);

	return err;
}

/* It takes two commands, so the console must stand still, and the chunk has to be worth them. */
static bool takes_rx_faster(const struct link *link, uint32_t address, uint32_t len, uint32_t flags)
{
	if (link->long_reads == LONG_READS_UNTRIED || link->long_reads == LONG_READS_BY_RX_FAST)
		return false;
	return link->cart.method == XPLORER_METHOD_AUTO && link->cart.motion == CART_FROZEN &&
	       len >= RX_FASTER_BYTES && link_helper_can(CART_READ, address, flags) &&
	       command_find(OP_READ_FASTER, link->dialects, link->place);
}

/*
 * The whole calibration takes as long as reading 2 KB, and whatever `auto` reads is checked again.
 * So that begins with a brief one. Nothing acknowledges RxFaster's nibbles, so a cable on which it
 * also fails after the whole calibration gets RxFast from then on.
 */
int stock_read_fastest(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		       uint32_t flags)
{
	struct link *link = to_link(cart);
	enum calibration needed = CALIBRATION_BRIEF;
	int err;

	err = link_ready(link);
	if (err)
		return err;
	if (!takes_rx_faster(link, address, *len, flags))
		return stock_read(cart, address, buf, len, flags);

	if (link->long_reads == LONG_READS_FULLY_CALIBRATED)
		needed = CALIBRATION_FULL;
	*len = link_chunk(*len, 0);
	buf[0] = 0;
	err = read_faster(link, address, buf, *len, needed);
	if (err)
		link->long_reads++;
	return link_retry(link, err, 1);
}

int stock_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct link *link = to_link(cart);
	struct exchange exchange;
	unsigned int tries = 0;
	int err;

	do {
		err = link_ready(link);
		if (!err)
			err = stock_choose(link, OP_WRITE, &exchange);
		if (err)
			return err;

		*len = link_chunk(*len, tries);
		link_set_range(&exchange, address, *len);
		exchange.out = buf;
		err = link_retry(link, link_exchange(link, &exchange), ++tries);
	} while (err == CART_AGAIN);

	return err;
}
