// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of console/resident/link-datel.h. */
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/retry.h"
#include "daemon/cart/datel/datel.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define TRIES 16

/* About one turn of the worker. Each failure halves it. */
#define MAX_CHUNK 2048U
#define MIN_CHUNK 32U

/* A prefix that was damaged gets no answer, so after this time it is offered anew. */
#define FIRST_OFFER_MS 100

struct command {
	enum datel_link_action action;
	uint32_t address, len;
	const uint8_t *out;
	uint8_t *in;

	bool may_have_acted; /* its request was not refused for certain */
	bool in_step;	     /* the console has ended it */
};

static int offer_prefix(struct datel *datel)
{
	struct cart *cart = &datel->cart;
	uint8_t reply;
	int err;

	datel->helper.listening = false;
	err = exchange_offer(cart, DATEL_LINK_PREFIX, FIRST_OFFER_MS, &reply);
	if (err == XPLORER_ERR_NO_CONSOLE)
		err = exchange_offer(cart, DATEL_LINK_PREFIX, cart->timeout_ms, &reply);
	if (err == XPLORER_ERR_NO_CONSOLE || (!err && reply == EXCHANGE_UNDRIVEN))
		return fail(&cart->fault, XPLORER_ERR_NO_CONSOLE, CUT_OFF_HINT,
			    "the running program has stopped answering");
	if (err)
		return err;

	if (reply != DATEL_STATE_LINK)
		return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
			    "the console answers a command with %02Xh", reply);
	return 0;
}

/* Sends the CRC of the bytes that have just moved, and takes the verdict. */
static int send_crc(struct cart *cart, const void *bytes, uint32_t len, uint8_t *verdict)
{
	const uint32_t crc = htole32(crc32(0, bytes, len));
	uint8_t trailer[sizeof(crc) + 1];
	int err;

	memcpy(trailer, &crc, sizeof(crc));
	trailer[sizeof(crc)] = DATEL_QUESTIONS;
	err = exchange_bytes(cart, trailer, trailer, sizeof(trailer), NULL);
	if (err)
		return err;

	*verdict = trailer[sizeof(crc)];
	if (*verdict == DATEL_LINK_GOOD)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, ADAPTER_HINT,
		    "wrong CRC in a command to the running program");
}

static int send_request(struct cart *cart, struct command *command)
{
	const struct datel_link_request request = { htole32(command->address),
						    htole16(command->len),
						    htole16(command->action) };
	uint8_t verdict = 0;
	int err;

	err = exchange_bytes(cart, (const uint8_t *)&request, NULL, sizeof(request), NULL);
	if (err)
		return err;

	err = send_crc(cart, &request, sizeof(request), &verdict);
	command->in_step = verdict == DATEL_LINK_BAD;
	command->may_have_acted = !command->in_step;
	return err;
}

static int move_data(struct cart *cart, struct command *command)
{
	const uint8_t *data = command->out;
	uint8_t verdict = 0;
	int err;

	if (command->in)
		data = command->in;

	err = exchange_bytes(cart, command->out, command->in, command->len, NULL);
	if (err)
		return err;

	err = send_crc(cart, data, command->len, &verdict);
	command->in_step = verdict == DATEL_LINK_BAD;
	return err;
}

static int try_command(struct datel *datel, struct command *command)
{
	int err;

	command->in_step = false;
	err = offer_prefix(datel);
	if (err)
		return err;

	err = send_request(&datel->cart, command);
	if (err || !command->len)
		return err;
	return move_data(&datel->cart, command);
}

/* The console drops what is left of a command after a silence. */
static int await_drop(struct cart *cart, int err __always_unused,
		      unsigned int tries __always_unused)
{
	return cart_pause(cart, DATEL_SILENCE_MS);
}

static int run_command(struct datel *datel, struct command *command)
{
	struct retry_limits limits = { .max_tries = TRIES };
	struct cart *cart = &datel->cart;
	unsigned int tries = 0;
	int err;

	do {
		if (tries && command->len > MIN_CHUNK)
			command->len /= 2;

		journal_note(&datel->record->in_link, true);
		err = try_command(datel, command);
		journal_note(&datel->record->in_link, false);
		if (err && command->action == DATEL_LINK_CALL && command->may_have_acted) {
			err = fail(&cart->fault, err, ADAPTER_HINT,
				   "the console's answer was lost: it may have called %08Xh",
				   command->address);
			break;
		}

		limits.resync = await_drop;
		if (command->in_step)
			limits.resync = NULL;
		err = cart_retry(cart, &limits, err, ++tries);
	} while (err == CART_AGAIN);

	if (err)
		datel_lose_contact(datel);
	else
		datel->heard_ns = port_now_ns(cart->port);
	return err;
}

int datel_link_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		    uint32_t flags __always_unused)
{
	struct command command = { DATEL_LINK_READ, address, MIN(*len, MAX_CHUNK), .in = buf };
	const int err = run_command(to_datel(cart), &command);

	*len = command.len;
	return err;
}

int datel_link_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct command command = { DATEL_LINK_WRITE, address, MIN(*len, MAX_CHUNK), .out = buf };
	const int err = run_command(to_datel(cart), &command);

	*len = command.len;
	return err;
}

int datel_link_call(struct cart *cart, uint32_t address)
{
	struct command command = { DATEL_LINK_CALL, .address = address };

	return run_command(to_datel(cart), &command);
}

int datel_link_freeze(struct cart *cart, bool frozen)
{
	struct command command = { .action = DATEL_LINK_THAW };
	enum cart_motion motion = CART_RUNNING;
	struct datel *datel = to_datel(cart);
	int err;

	if (frozen) {
		command.action = DATEL_LINK_FREEZE;
		motion = CART_FROZEN;
		datel_set_motion(datel, CART_MAYBE_FROZEN);
	}

	err = run_command(datel, &command);
	if (err)
		return err;

	datel_set_motion(datel, motion);
	return 0;
}
