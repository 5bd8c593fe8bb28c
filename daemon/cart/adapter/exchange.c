// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/cart/adapter/exchange.h"
#include "daemon/base/util.h"

#include <string.h>

/* A cancel is noticed this soon. */
#define SLICE_MS 50

#define BATCH_SIZE KIB(4)

void exchange_leave_zero(struct cart *cart)
{
	uint8_t zero = 0;
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &zero, 1, 0);
	struct fault ignored;

	port_run(cart->port, &cycle, 1, &ignored);
}

int exchange_offer(struct cart *cart, uint8_t byte, uint32_t ms, uint8_t *reply)
{
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &byte, 1, 0);
	uint32_t waited = 0, slice;
	int err;

	do {
		slice = MIN(ms - waited, SLICE_MS);
		waited += slice;
		cycle.timeout_us = slice * 1000;
		err = port_run(cart->port, &cycle, 1, &cart->fault);
		cycle.arg = XPLORER_EXCHANGE_OFFERED;
		if (err == XPLORER_ERR_TIMEOUT && cart_is_cancelled(cart))
			err = XPLORER_ERR_CANCELLED;
	} while (err == XPLORER_ERR_TIMEOUT && waited < ms);

	/* A console that came later would take the byte for a command, and wait for the rest. */
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_CANCELLED)
		exchange_leave_zero(cart);
	if (err == XPLORER_ERR_TIMEOUT)
		return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE,
			    "Is it on, and listening? After `run`, reset it. " ADAPTER_HINT,
			    "no answer from the console in %g s", ms / 1000.0);

	*reply = byte;
	return err;
}

static int explain_time_out(struct cart *cart, int err)
{
	if (err != XPLORER_ERR_TIMEOUT)
		return err;
	return fail(&cart->fault, err, "Was it reset, or the cable pulled? " ADAPTER_HINT,
		    "the console stopped answering in the middle of a command");
}

int exchange_bytes(struct cart *cart, const uint8_t *out, uint8_t *in, uint32_t len, uint32_t *done)
{
	struct xplorer_cycle cycle;
	uint8_t buf[BATCH_SIZE];
	uint32_t at;
	int err = 0;

	for (at = 0; !err && at < len; at += cycle.done) {
		cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, buf, MIN(len - at, sizeof(buf)),
				 CART_SHORT_TIMEOUT_MS * 1000);
		if (out)
			memcpy(buf, out + at, cycle.len);
		else
			memset(buf, 0, cycle.len);

		err = port_run(cart->port, &cycle, 1, &cart->fault);
		if (in)
			memcpy(in + at, buf, cycle.done);
	}

	if (done)
		*done = at;
	return explain_time_out(cart, err);
}

int exchange_last_reply(struct cart *cart, uint8_t *reply)
{
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, reply, 1, SLICE_MS * 1000);

	*reply = 0;
	cycle.arg = XPLORER_EXCHANGE_OFFERED;
	return port_run(cart->port, &cycle, 1, &cart->fault);
}

bool exchange_can_skip_replies(const struct port *port)
{
	return port_adapter(port) == ADAPTER_PPA && port_has_cycle(port, XPLORER_CYCLE_EXCHANGE_TX);
}

int exchange_skipping_replies(struct cart *cart, const uint8_t *out, uint32_t len)
{
	struct xplorer_cycle cycle;
	int err = 0;

	for (uint32_t at = 0; !err && at < len; at += cycle.len) {
		cycle = cycle_on(XPLORER_CYCLE_EXCHANGE_TX, (void *)(out + at),
				 MIN(len - at, BATCH_SIZE), CART_SHORT_TIMEOUT_MS * 1000);
		err = port_run(cart->port, &cycle, 1, &cart->fault);
	}
	return explain_time_out(cart, err);
}

int exchange_byte(struct cart *cart, uint8_t byte, uint8_t *reply)
{
	return exchange_bytes(cart, &byte, reply, 1, NULL);
}
