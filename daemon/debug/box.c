// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor's box and rings, by the cart's ordinary reads and writes. */
#include "daemon/debug/inside.h"

#define MAX_WORDS MONITOR_POINTS_MAX

int box_read_words(struct cart *cart, uint32_t address, void *words, size_t count)
{
	uint8_t bytes[4 * MAX_WORDS];
	const int err = cart_read_all(cart, address, bytes, 4 * count);
	size_t i;

	for (i = 0; !err && i < count; i++)
		((uint32_t *)words)[i] = message_get32(bytes + 4 * i);
	return err;
}

int box_write_words(struct cart *cart, uint32_t address, const void *words, size_t count)
{
	uint8_t bytes[4 * MAX_WORDS];
	size_t i;

	for (i = 0; i < count; i++)
		message_put32(bytes + 4 * i, ((const uint32_t *)words)[i]);
	return cart_write_all(cart, address, bytes, 4 * count);
}

int box_read_ring(struct cart *cart, uint32_t from, uint8_t *buf, uint32_t len)
{
	const uint32_t at = from % MONITOR_OUTPUT_SIZE, first = MIN(len, MONITOR_OUTPUT_SIZE - at);

	return cart_read_all(cart, MONITOR_OUTPUT + at, buf, first)
		       ?: cart_read_all(cart, MONITOR_OUTPUT, buf + first, len - first);
}

int box_write_ring(struct cart *cart, uint32_t from, const uint8_t *buf, uint32_t len)
{
	const uint32_t at = from % MONITOR_INPUT_SIZE, first = MIN(len, MONITOR_INPUT_SIZE - at);

	return cart_write_all(cart, MONITOR_INPUT + at, buf, first)
		       ?: cart_write_all(cart, MONITOR_INPUT, buf + first, len - first);
}

/* The orders come along. Ours stand, unless we are new here; a difference is sent again. */
int box_fetch_news(struct worker *worker)
{
	struct debug *debug = &worker->debug;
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
	struct debug *debug = &worker->debug;
	int err;

	if (!memcmp(&debug->orders, &debug->sent, sizeof(debug->sent)))
		return 0;

	err = box_write_words(worker->cart, IN_BOX(orders), &debug->orders, WORDS(debug->orders));
	if (!err)
		debug->sent = debug->orders;
	return err;
}
