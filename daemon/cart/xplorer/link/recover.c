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
 *  - The checksum is FFh, FFh. No call's is: make_stub() sees to that.
 *  - A call that the cart has accepted is left unread.
 *  - A command that burns the flash is not touched at all.
 */
#include "daemon/cart/xplorer/link/recover.h"

#include "console/loader/protocol.h"
#include "console/monitor/protocol.h"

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
		if (record->next + i < record->len)
			bytes[i] = record->bytes[record->next + i];
		else
			bytes[i] = FILLER;
		if (bytes[i] == COMMAND_PREFIX)
			bytes[i]--;
	}

	err = link_run(link, &tx, 1);
	record->next += tx.done;
	return err;
}

/* Offers the prefix in one long strobe. *@late tells whether the cart took its time. */
static int offer_prefix(struct link *link, bool *late)
{
	const uint64_t deadline = port_now_ns(link->cart.port) + link->cart.timeout_ms * NS_PER_MS;
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, &prefix, 1, PROMPT_US);
	int err;

	*late = false;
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
		*late = true;
		tx.timeout_us = CART_SHORT_TIMEOUT_MS * 1000;
	}

	/* A time-out here came after the cart had taken the byte. */
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

/* Sends a state query with at most *@spare bytes. */
static int query(struct link *link, uint32_t *spare, bool *replied)
{
	bool late = false;
	int err;

	/* A cart that was slow to take the prefix is idle, so the opcode costs nothing. */
	*replied = false;
	for (int sent = 0; !*replied && sent < 2 && (*spare || late); sent++) {
		if (!late)
			(*spare)--;
		err = offer_prefix(link, &late);
		if (err)
			return err;

		err = link_drain(link, PINS_TALK, FILLER, replied);
		if (err)
			return err;

		/* If that byte has ended a fast read's header, the cart takes no other. */
		if (!*replied && !late && link->record->resync_state == RESYNC_DOUBT &&
		    record_reads(link->record)) {
			err = link_read_out(link, FILLER, replied);
			if (err)
				return err;
		}
	}
	return 0;
}

/* The cart has begun to reply, so it has the whole command, and no byte can hurt any more. */
static int settle_tail(struct link *link)
{
	struct record *record = link->record;
	bool talked;
	int err;

	link_set_resync_state(link, RESYNC_TAIL);
	if (record->body == BODY_FIXED)
		record->next = MAX(record->next, record->header_len);
	else
		record->next = record->len;

	err = link_read_out(link, FILLER, &talked);
	for (int sent = 0; !err && sent < 2; sent++) {
		err = feed(link, MAX(record->next + 1, record->len));
		if (!err || err == XPLORER_ERR_TIMEOUT)
			err = link_drain(link, PIN_ACK, FILLER, &talked);
	}
	return err;
}

/* A cart that talks after a call may have accepted it. */
static int check_call_is_over(struct link *link)
{
	const int err = link_run_one(link, cycle_wait(PIN_ACK, PIN_ACK, PROMPT_US));

	if (!err)
		return link_needs_reset(
			link, "a call was cut off, and the cart would make it if it went on");
	if (err == XPLORER_ERR_TIMEOUT)
		return 0;
	return err;
}

static int settle_doubt(struct link *link)
{
	const uint32_t spare = link->record->spare;
	uint8_t lead = PINS_TALK;
	bool talked;
	int err;

	/* Then the cart may also be halfway through a byte of its reply. */
	if (record_is_lost(link->record))
		lead = PIN_ACK;
	if (record_is_lost(link->record) && link->record->body == BODY_CALL) {
		err = check_call_is_over(link);
		if (err)
			return err;
	}

	err = link_drain(link, lead, FILLER, &talked);
	if (err)
		return err;
	if (talked)
		return settle_tail(link);

	/* The last spare bytes are kept for a user who waits, perhaps after a reset. */
	if (spare && spare < SPARE_RESERVE && record_writes(link->record) &&
	    link->cart.timeout_ms <= CART_SHORT_TIMEOUT_MS)
		return link_no_answer(link);

	err = query(link, &link->record->spare, &talked);
	if (err)
		return err;
	if (talked)
		return settle_tail(link);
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
		link_set_resync_state(link, RESYNC_BYTES);
	return err;
}

static int settle_bytes(struct link *link)
{
	struct record *record = link->record;
	uint32_t spare = 2;
	bool talked = false, deaf;
	int err = 0;

	if (record->next < record->header_len)
		err = finish_header(link);
	if (record->resync_state == RESYNC_DOUBT) {
		if (err == XPLORER_ERR_TIMEOUT)
			return settle_doubt(link);
		return err;
	}
	if (!err && record->body == BODY_FIXED)
		return settle_tail(link);

	/* One byte more than the data is the checksum's first, which the cart answers. */
	if (!err && record_writes(record) && record->next <= record->len) {
		err = link_drain(link, PIN_ACK, FILLER, &talked);
		if (!err && !talked)
			err = feed(link, record->len + 1);
	}

	/* A cart that does not listen is talking, or idle, or gone. */
	deaf = err == XPLORER_ERR_TIMEOUT;
	if (deaf || (!err && !talked))
		err = link_read_out(link, FILLER, &talked);
	if (!err && !talked && deaf)
		err = query(link, &spare, &talked);
	if (err)
		return err;
	if (talked)
		return settle_tail(link);
	if (deaf)
		return CART_AGAIN;

	/* It has had all of the command and does not reply, so it heard something else. */
	if (record_writes(record))
		link_doubt(link, 0);
	else
		link_doubt(link, 2);
	return settle_doubt(link);
}

/* Only a cart that listens is touched: it has made the call, or still lacks half the checksum. */
static int settle_committed(struct link *link)
{
	uint32_t spare = 2;
	bool replied;
	int err;

	err = check_call_is_over(link);
	if (err)
		return err;

	err = query(link, &spare, &replied);
	if (err)
		return err;
	return settle_tail(link);
}

static int settle_unknown(struct link *link)
{
	bool talked;
	const int err = link_read_out(link, COMMAND_PREFIX, &talked);

	if (err || !talked)
		return err;

	link->record->body = BODY_READ;
	return settle_tail(link);
}

/* Our own code has a time-out. */
static int settle_by_silence(struct link *link, uint32_t silence_ms)
{
	const int err = cart_pause(&link->cart, silence_ms);

	if (err)
		return err;
	return settle_unknown(link);
}

static int settle(struct link *link)
{
	switch (link->record->resync_state) {
	case RESYNC_NONE:
		return 0;
	case RESYNC_IN_FLIGHT:
		link_assess(link);
		return CART_AGAIN;
	case RESYNC_BYTES:
		return settle_bytes(link);
	case RESYNC_TAIL:
		return settle_tail(link);
	case RESYNC_DOUBT:
		return settle_doubt(link);
	case RESYNC_COMMITTED:
		return settle_committed(link);
	case RESYNC_BURN:
		return link_needs_reset(
			link,
			"the firmware's burn command was cut off; it may be at work, so wait two minutes first");
	case RESYNC_LOADER:
		return settle_by_silence(link, LOADER_SILENCE_MS);
	case RESYNC_MONITOR:
		return settle_by_silence(link, MONITOR_SILENCE_MS);
	case RESYNC_UNRECOVERABLE:
		return link_needs_reset(
			link, "a command was cut off, and this firmware has no way out of it");
	case RESYNC_DIALOGUE:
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
		link_set_resync_state(link, RESYNC_NONE);
	return ret;
}

/* Whether a byte from anywhere but recovery could do harm. */
bool link_is_in_doubt(struct link *link)
{
	if (link->record->resync_state == RESYNC_IN_FLIGHT)
		link_assess(link);
	return link->record->resync_state != RESYNC_NONE &&
	       link->record->resync_state != RESYNC_UNKNOWN;
}
