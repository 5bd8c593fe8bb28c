// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading and writing a chunk, until its checksum is right. */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/firmware/stock/stock.h"

#include <string.h>

/* Up to here Rx is done before RxFast has made up for its opening and closing. */
#define RX_BYTES 4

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
	const uint32_t before = len % 2 ? address % 2 : 0;
	uint8_t even[CHUNK_SIZE] = { 0 };
	int err;

	err = read_once(link, OP_READ_FAST, address - before, even, len + len % 2);
	memcpy(buf, even + before, len);
	return err;
}

/* The firmware garbles RxFaster's first byte, so that one comes by Rx. */
static int read_faster(struct link *link, uint32_t address, uint8_t *buf, uint32_t len)
{
	int err = 0;

	if (!link->calibrated)
		err = stock_calibrate(link);
	if (!err)
		err = read_once(link, OP_READ, address, buf, 1);
	if (!err)
		err = read_once(link, OP_READ_FASTER, address, buf, len);

	if (err == XPLORER_ERR_DAMAGED)
		link->pause_ns = MIN(2 * link->pause_ns + 500, XPLORER_MAX_PAUSE_NS);
	return err;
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
			err = read_faster(link, address, buf, *len);
		else if (flags & XPLORER_READ_RX || *len <= RX_BYTES || !psx_is_memory(address))
			err = read_once(link, OP_READ, address, buf, *len);
		else
			err = read_fast(link, address, buf, *len);
		err = link_retry(link, err, ++tries);
	} while (err == CART_AGAIN);

	return err;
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
