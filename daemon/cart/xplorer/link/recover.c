// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Bringing the cart back in step after a command was cut short.
 *
 * The firmware has no time-out and no escape: it leaves a command only by finishing it. With /SEL
 * low, a cart that talks holds /ACK high, and reading it out is harmless. A cart that listens
 * takes whatever we send as the rest of its command, so what is sent follows these rules:
 *
 *  - A write is finished only if its address and length are known to have arrived. Otherwise we
 *    send fewer bytes than the cart needs before it acts, and then ask for a reset.
 *  - No filler is the prefix, since the console may have been reset and be idle.
 *  - The checksum is FFh, FFh. No call's is: control.c sees to that.
 *  - A call that the cart has accepted is left unread.
 *  - A command that burns the flash is not touched at all.
 */
#include "daemon/cart/xplorer/link/recover.h"

#include "console/loader/protocol.h"

#define FILLER	      0xff
#define SPARE_RESERVE 6

int link_needs_reset(struct link *link, const char *why)
{
	return fail(&link->cart.fault, XPLORER_ERR_NEEDS_RESET,
		    "If this message stays after the reset, run `xplorer info --after-reset`.",
		    "reset the console: %s", why);
}

/* Sends the record's bytes up to @end, then FILLER, for as long as the cart takes them promptly. */
static int feed(struct link *link, uint32_t end)
{
	struct record *record = link->record;
	uint8_t bytes[sizeof(record->bytes) + 1];
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, bytes, end - record->next, PROMPT_US);
	uint32_t i;
	int err;

	for (i = 0; i < tx.len; i++) {
		bytes[i] =
			record->next + i < record->len ? record->bytes[record->next + i] : FILLER;
		bytes[i] -= bytes[i] == COMMAND_PREFIX;
	}

	err = link_run(link, &tx, 1);
	record->next += tx.done;
	return err;
}

/* Offers the prefix in one long strobe. Returns whether the cart took its time, or an error. */
static int knock(struct link *link)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + link->cart.timeout_ms * NS_PER_MS;
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, &prefix, 1, PROMPT_US);
	bool late = false;
	int err;

	tx.flags = XPLORER_CYCLE_HOLD;
	while ((err = link_run(link, &tx, 1)) == XPLORER_ERR_TIMEOUT && !tx.done) {
		if (cart_is_cancelled(&link->cart))
			err = XPLORER_ERR_CANCELLED;
		else if (port_now_ns(link->cart.port) >= deadline)
			err = link_no_answer(link);
		if (err != XPLORER_ERR_TIMEOUT) {
			link_run_one(link, cycle_select(false));
			return err;
		}
		late = true;
		tx.timeout_us = CART_SHORT_TIMEOUT_MS * 1000;
	}
	return err && err != XPLORER_ERR_TIMEOUT ? err : late;
}

/* Sends a state query with at most *@spare bytes. Returns whether a reply came, or an error. */
static int query(struct link *link, uint32_t *spare)
{
	int sent, late = false, ret = 0;

	/* A cart that was slow to take the prefix is idle, so the opcode costs nothing. */
	for (sent = 0; !ret && sent < 2 && (*spare || late); sent++) {
		*spare -= !late;
		late = knock(link);
		ret = late < 0 ? late : link_drain(link, PINS_TALK, FILLER);
	}
	return ret < 0 ? ret : ret > 0;
}

/* The cart has begun to reply, so it has the whole command, and no byte can hurt any more. */
static int settle_tail(struct link *link)
{
	struct record *record = link->record;
	int ret, sent;

	link_set_debt(link, DEBT_TAIL);
	record->next =
		record->body == BODY_FIXED ? MAX(record->next, record->header_len) : record->len;

	ret = link_read_out(link, FILLER);
	for (sent = 0; ret >= 0 && sent < 2; sent++) {
		ret = feed(link, MAX(record->next + 1, record->len));
		if (!ret || ret == XPLORER_ERR_TIMEOUT)
			ret = link_drain(link, PIN_ACK, FILLER);
	}
	return MIN(ret, 0);
}

static int settle_doubt(struct link *link)
{
	const uint32_t spare = link->record->spare;
	int ret = link_drain(link, PINS_TALK, FILLER);

	/* The last spare bytes are kept for a user who waits, perhaps after a reset. */
	if (!ret && spare && spare < SPARE_RESERVE && record_writes(link->record) &&
	    link->cart.timeout_ms <= CART_SHORT_TIMEOUT_MS)
		return link_no_answer(link);
	if (!ret)
		ret = query(link, &link->record->spare);
	if (ret)
		return ret < 0 ? ret : settle_tail(link);
	return link_needs_reset(link,
				"the cart may have a wrong address or length, and waits for data");
}

/* While a write's header is being completed, nobody knows where in it the cart is. */
static int finish_header(struct link *link)
{
	struct record *record = link->record;
	int err;

	if (!record_reads(record))
		link_doubt(link, 0);
	err = feed(link, record->header_len);
	if (err && !record_reads(record))
		link_doubt(link, (int)(record->header_len - record->next) - 2);
	else
		link_set_debt(link, DEBT_BYTES);
	return err;
}

static int settle_bytes(struct link *link)
{
	struct record *record = link->record;
	uint32_t spare = 2;
	int ret = 0;
	bool deaf;

	if (record->next < record->header_len)
		ret = finish_header(link);
	if (record->debt == DEBT_DOUBT)
		return ret == XPLORER_ERR_TIMEOUT ? settle_doubt(link) : ret;
	if (!ret && record->body == BODY_FIXED)
		return settle_tail(link);

	/* One byte more than the data is the checksum's first, which the cart answers. */
	if (!ret && record_writes(record) && record->next <= record->len) {
		ret = link_drain(link, PIN_ACK, FILLER);
		if (!ret)
			ret = feed(link, record->len + 1);
	}

	/* A cart that does not listen is talking, or idle, or gone. */
	deaf = ret == XPLORER_ERR_TIMEOUT;
	if (!ret || deaf)
		ret = link_read_out(link, FILLER);
	if (!ret && deaf)
		ret = query(link, &spare);
	if (ret)
		return ret < 0 ? ret : settle_tail(link);
	if (deaf)
		return CART_AGAIN;

	/* It has had all of the command and does not reply, so it heard something else. */
	link_doubt(link, record_writes(record) ? 0 : 2);
	return settle_doubt(link);
}

/* Only a cart that listens is touched: it has made the call, or still lacks half the checksum. */
static int settle_committed(struct link *link)
{
	uint32_t spare = 2;
	int ret = link_run_one(link, cycle_wait(PIN_ACK, PIN_ACK, PROMPT_US));

	if (!ret)
		return link_needs_reset(
			link, "a call was cut off, and the cart would make it if it went on");
	if (ret == XPLORER_ERR_TIMEOUT)
		ret = query(link, &spare);
	return ret < 0 ? ret : settle_tail(link);
}

static int settle_unknown(struct link *link)
{
	const int ret = link_read_out(link, COMMAND_PREFIX);

	if (ret <= 0)
		return ret;

	link->record->body = BODY_READ;
	return settle_tail(link);
}

static int settle(struct link *link)
{
	int err;

	switch (link->record->debt) {
	case DEBT_NONE:
		return 0;
	case DEBT_FLIGHT:
		link_assess(link);
		return CART_AGAIN;
	case DEBT_BYTES:
		return settle_bytes(link);
	case DEBT_TAIL:
		return settle_tail(link);
	case DEBT_DOUBT:
		return settle_doubt(link);
	case DEBT_COMMITTED:
		return settle_committed(link);
	case DEBT_BURN:
		return link_needs_reset(
			link,
			"the firmware's burn command was cut off; it may be at work, so wait two minutes first");
	case DEBT_LOADER:
		err = cart_pause(&link->cart, LOADER_SILENCE_MS);
		return err ? err : settle_unknown(link);
	case DEBT_FOREIGN:
		return link_needs_reset(
			link, "a command was cut off, and this firmware has no way out of it");
	case DEBT_DIALOGUE:
		return link_needs_reset(link, "a memory card command was cut off");
	default:
		return settle_unknown(link);
	}
}

/* After success a state query is safe, though it may not be answered. */
int link_recover(struct link *link)
{
	int ret = CART_AGAIN, rounds;

	for (rounds = 0; ret == CART_AGAIN && rounds < TRIES; rounds++)
		ret = settle(link);
	if (ret == CART_AGAIN)
		return link_needs_reset(link, "the cart takes bytes and never replies");

	if (!ret)
		link_set_debt(link, DEBT_NONE);
	return ret;
}

/* Whether a byte from anywhere but recovery could do harm. */
bool link_is_in_doubt(struct link *link)
{
	if (link->record->debt == DEBT_FLIGHT)
		link_assess(link);
	return link->record->debt != DEBT_NONE && link->record->debt != DEBT_UNKNOWN;
}
