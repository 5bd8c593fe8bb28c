// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor's box and rings, by the cart's ordinary reads and writes. */
#include "daemon/debug/inside.h"

#define MAX_WORDS (MONITOR_BOX_ROOM / 4)

/* Under a freeze, the monitor acts on no order before that has been read back. */
static int write_bytes(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const int err = cart_freeze_for_check(cart, address);

	if (err)
		return err;
	return cart_write_all(cart, address, buf, len);
}

static int read_bytes(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	const int err = cart_freeze_for_check(cart, address);

	if (err)
		return err;
	return cart_read_all(cart, address, buf, len);
}

int box_read_words(struct cart *cart, uint32_t address, void *words, size_t count)
{
	uint8_t bytes[4 * MAX_WORDS];
	const int err = read_bytes(cart, address, bytes, 4 * count);

	if (err)
		return err;

	for (size_t i = 0; i < count; i++)
		((uint32_t *)words)[i] = message_get32(bytes + 4 * i);
	return 0;
}

int box_write_words(struct cart *cart, uint32_t address, const void *words, size_t count)
{
	uint8_t bytes[4 * MAX_WORDS];

	for (size_t i = 0; i < count; i++)
		message_put32(bytes + 4 * i, ((const uint32_t *)words)[i]);
	return write_bytes(cart, address, bytes, 4 * count);
}

/* A crashed program's pc can be any number, and a read there would crash the monitor too. */
int box_read_opcode(struct cart *cart, uint32_t address, uint32_t *opcode)
{
	*opcode = 0;
	if (address % 4 || cart->ops->check(cart, CART_READ, address, 4))
		return 0;
	return box_read_words(cart, address, opcode, 1);
}

int box_read_sign(struct cart *cart, bool *is_hooked)
{
	uint32_t sign = 0;
	const int err = box_read_words(cart, MONITOR_SIGN, &sign, 1);

	*is_hooked = sign == MONITOR_EXIT;
	return err;
}

int box_set_register(struct worker *worker, unsigned int number, uint32_t value)
{
	const int err = box_write_words(worker->cart, IN_BOX(frame) + 4 * number, &value, 1);

	if (err)
		return err;

	debug_of(worker)->frame[number] = value;
	return 0;
}

typedef int read_fn(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len);

static int read_ring(struct cart *cart, read_fn *read, uint32_t ring, uint32_t size, uint32_t from,
		     uint8_t *buf, uint32_t len)
{
	const uint32_t at = from % size;
	const uint32_t before_wrap = MIN(len, size - at);
	const int err = read(cart, ring + at, buf, before_wrap);

	if (err)
		return err;
	return read(cart, ring, buf + before_wrap, len - before_wrap);
}

int box_read_output(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len)
{
	return read_ring(cart, read_bytes, MONITOR_OUTPUT, MONITOR_OUTPUT_SIZE, from, buf, len);
}

int box_read_log(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len)
{
	return read_ring(cart, read_bytes, MONITOR_LOG, MONITOR_LOG_SIZE, from, buf, len);
}

static int read_once(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t len)
{
	return cart_read_by(cart, cart->ops->read, address, buf, len);
}

/* A second look would slow the program that is measured, so it waits for a first error. */
int box_read_samples(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len)
{
	if (cart->retries)
		return box_read_log(cart, from, buf, len);
	return read_ring(cart, read_once, MONITOR_LOG, MONITOR_LOG_SIZE, from, buf, len);
}

int box_write_input(struct cart *cart, uint32_t from, const uint8_t *buf, uint32_t len)
{
	const uint32_t at = from % MONITOR_INPUT_SIZE;
	const uint32_t before_wrap = MIN(len, MONITOR_INPUT_SIZE - at);
	const int err = write_bytes(cart, MONITOR_INPUT + at, buf, before_wrap);

	if (err)
		return err;
	return write_bytes(cart, MONITOR_INPUT, buf + before_wrap, len - before_wrap);
}

/* Also reads the orders. A daemon that is new to this monitor adopts those of its predecessor. */
int box_fetch_news(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	struct {
		struct monitor_news news;
		struct monitor_orders orders;
	} both;
	const int err = box_read_words(worker->cart, IN_BOX(news), &both, WORDS(both));

	if (err)
		return err;

	debug->news = both.news;
	debug->sent = both.orders;
	if (!debug->resident)
		debug->orders = both.orders;
	debug->resident = true;
	return 0;
}

int box_send_orders(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	int err;

	if (!has_unsent_orders(debug))
		return 0;

	err = box_write_words(worker->cart, IN_BOX(orders), &debug->orders, WORDS(debug->orders));
	if (err)
		return err;

	debug->sent = debug->orders;
	return 0;
}
