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
#include "daemon/cart/xplorer/link.h"

#include "console/loader.h"

#include <string.h>

#define FILLER	      0xff
#define SPARE_RESERVE 6

/* What Linux's IEEE 1284 probe makes when it binds a port. */
#define PROBE_STROBES 2

/* The length that a read gets when its own was cut off. Both of its bytes are the same. */
#define SHORT_READ 0x202

/* Past these a stream is not the rest of one of our chunks: its length was damaged. */
#define MAX_STROBES (2 * KIB(72))
#define MAX_ROUNDS  KIB(72)

#define BREAKPOINT_BYTES 128

static int needs_reset(struct link *link, const char *why)
{
	return fail(&link->cart.fault, XPLORER_ERR_NEEDS_RESET,
		    "If this message stays after the reset, run `xplorer info --after-reset`.",
		    "reset the console: %s", why);
}

static void doubt(struct link *link, int spare)
{
	link->record->spare = MAX(spare, 0);
	link_set_debt(link, DEBT_DOUBT);
}

static bool writes(const struct record *record)
{
	return record->body == BODY_WRITE || record->body == BODY_CALL;
}

static bool reads(const struct record *record)
{
	return record->body == BODY_READ || record->body == BODY_READ_FAST ||
	       record->body == BODY_READ_FASTER;
}

/* The steps that have moved, counting one that may have as a half: 2n, or 2n + 1. */
static uint32_t halves(const struct record *record, enum flight_cycle cycle)
{
	if (cycle >= record->count)
		return 0;
	return 2 * record->cycles[cycle].done +
	       (record->cycles[cycle].stage == XPLORER_STAGE_WITHIN);
}

static void assess_header(struct link *link)
{
	struct record *record = link->record;
	const bool unsure = halves(record, HEADER) % 2;
	const int missing = record->header_len - record->next - unsure;
	const int strays = record->ending == ENDED_BY_PORT ? PROBE_STROBES : 0;
	const bool exact = !unsure && record->ending == ENDED_BY_US &&
			   !memchr(record->bytes + record->next, COMMAND_PREFIX, missing);
	uint32_t i;

	/* A prefix alone turns the next one into a harmless state query. */
	if (record->next == 1 && (!unsure || record->len == 2)) {
		link_set_debt(link, DEBT_UNKNOWN);
	} else if (record->header_len == 2) {
		doubt(link, 2);
	} else if (exact) {
		link_set_debt(link, DEBT_BYTES);
	} else if (reads(record) && record->next > 1) {
		/* Shifted by one or not, this is a real address and a short length. */
		for (i = record->next; i < record->header_len; i++)
			record->bytes[i] = i + 2 < record->header_len ? 0 : SHORT_READ & 0xff;
		link_set_debt(link, DEBT_BYTES);
	} else {
		doubt(link, missing - strays - !(writes(record) || reads(record)));
	}
}

/* Works out from the cycles of the command in flight what the cart is waiting for. */
static void assess(struct link *link)
{
	struct record *record = link->record;
	const uint32_t tail = halves(record, TAIL);

	record->next = 1 + record->cycles[HEADER].done;
	if (record->cycles[QUIET].stage == XPLORER_STAGE_RUNNING) {
		doubt(link, 0);
	} else if (!record->cycles[PREFIX].done) {
		link_set_debt(link, DEBT_UNKNOWN);
	} else if (record->body == BODY_DIALOGUE && halves(record, HEADER)) {
		link_set_debt(link, DEBT_DIALOGUE);
	} else if (record->next < record->header_len) {
		assess_header(link);
	} else if (writes(record)) {
		record->next += record->cycles[BODY].done + (tail >= 2);
		if (record->body == BODY_CALL && tail >= 5)
			link_set_debt(link, DEBT_COMMITTED);
		else
			link_set_debt(link, tail >= 3 ? DEBT_TAIL : DEBT_BYTES);
	} else if (record->body == BODY_FIXED) {
		record->next += tail / 2;
		link_set_debt(link, record->next < record->len ? DEBT_TAIL : DEBT_UNKNOWN);
	} else {
		link_set_debt(link, halves(record, BODY) ? DEBT_TAIL : DEBT_BYTES);
	}
}

/* An Rx byte is two strobes. Counting from the last one also finds a byte that was half read. */
static void find_breakpoint(struct link *link, const uint8_t *ring, uint32_t size, uint32_t strobes)
{
	uint8_t bytes[1 + BREAKPOINT_BYTES];
	uint32_t i, at;

	if (strobes < 2 * sizeof(bytes) || strobes > 2 * sizeof(bytes) + 2 || !link->cart.host)
		return;

	for (i = 0, at = strobes - 2 * sizeof(bytes); i < sizeof(bytes); i++, at += 2)
		bytes[i] = (ring[at % size] >> 4) << 6 | (ring[at % size] & 7) << 3 |
			   (ring[(at + 1) % size] >> 4 & 7);
	if (bytes[0] == 'K')
		link->cart.host->breakpoint(link->cart.host, bytes + 1, BREAKPOINT_BYTES);
}

/*
 * Strobes for as long as the cart talks, starting only if all of @lead is high. Should the cart be
 * listening after all, it gets @data. Returns the number of strobes, or an error.
 */
static int drain(struct link *link, uint8_t lead, uint8_t data)
{
	uint8_t parts[2 * (2 + BREAKPOINT_BYTES)];
	uint32_t strobes = 0, unheeded = 0;
	int err = link_run_one(link, cycle_data(&data, 1, 0));

	while (!err && strobes < MAX_STROBES) {
		struct xplorer_cycle strobe[] = { cycle_wait(lead, lead, PROMPT_US),
						  cycle_select(true),
						  cycle_wait(PIN_ACK, 0, PROMPT_US),
						  cycle_select(false) };

		err = link_run(link, strobe, ARRAY_SIZE(strobe));
		if (!err) {
			parts[strobes++ % sizeof(parts)] = strobe[0].result << 4 | strobe[2].result;
			lead = PIN_ACK;
		} else if (err == XPLORER_ERR_TIMEOUT &&
			   strobe[0].stage != XPLORER_STAGE_COMPLETE) {
			if (link->record->debt == DEBT_UNKNOWN)
				find_breakpoint(link, parts, sizeof(parts), strobes);
			return strobes;
		} else if (err == XPLORER_ERR_TIMEOUT) {
			/* A fast read may end on a high /ACK. Twice in a row, it is no cart. */
			err = link_run_one(link, cycle_select(false));
			if (!err && (unheeded++ || link->record->debt == DEBT_DOUBT))
				return link_no_answer(link);
		}
	}
	return err ? err : needs_reset(link, "the cart does not stop sending");
}

/* Runs @rounds of the requests that pace the fast reads. Returns whether the pins moved, or an
 * error. */
static int request_parts(struct link *link, uint32_t rounds, uint32_t pause_ns)
{
	static const uint8_t round[] = { 0x00, 0xec, 0x01, 0x02, 0x04 };
	uint8_t steps[64 * sizeof(round)];
	const uint32_t len = rounds * sizeof(round);
	const int before = link_look(link);
	uint32_t i;
	int err;

	if (before < 0)
		return before;

	for (i = 0; i < len; i++)
		steps[i] = round[i % sizeof(round)];
	err = link_run_one(link, cycle_data(steps, len, pause_ns));
	for (i = 0; !err && i < len; i++)
		if (steps[i] != before)
			return true;
	return err;
}

/*
 * Walks the cart through a fast read, or out of a calibration. Only the data lines move, which a
 * cart in any other state ignores. Returns whether the cart followed, or an error.
 */
static int walk(struct link *link)
{
	static const uint32_t pauses_ns[] = { 10000, 100000, 1000000 };
	const struct record *record = link->record;
	const struct xplorer_cycle *read = &record->cycles[BODY];
	uint32_t rounds = 0, pace;
	int moved = 0, ret = 0;

	/* RxFaster shows no sign of life while the bytes are zero. */
	if (record->body == BODY_READ_FASTER && record->debt != DEBT_UNKNOWN) {
		while (ret >= 0 && rounds <= MAX(read->len, SHORT_READ)) {
			ret = request_parts(link, 64, MAX(read->arg, pauses_ns[0]));
			moved |= ret > 0;
			rounds += 64;
		}
	}

	for (pace = 0; ret >= 0 && pace < ARRAY_SIZE(pauses_ns); pace++) {
		ret = request_parts(link, 2, pauses_ns[pace]);
		while (ret > 0) {
			moved = true;
			rounds += 64 << pace;
			if (rounds > MAX_ROUNDS)
				return needs_reset(link, "the cart does not stop sending");
			ret = request_parts(link, 64, pauses_ns[pace]);
		}
	}
	return ret < 0 ? ret : moved;
}

/* Returns whether the cart did anything, or an error. */
static int read_out(struct link *link, uint8_t data)
{
	const int moved =
		writes(link->record) && link->record->debt != DEBT_UNKNOWN ? 0 : walk(link);
	const int strobes = moved < 0 ? moved : drain(link, PIN_ACK, data);

	return strobes < 0 ? strobes : moved || strobes;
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
	const uint64_t deadline = port_now_ns(link->cart.port) + link->cart.patience_ms * NS_PER_MS;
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
		tx.timeout_us = CART_GLANCE_MS * 1000;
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
		ret = late < 0 ? late : drain(link, PINS_TALK, FILLER);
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

	ret = read_out(link, FILLER);
	for (sent = 0; ret >= 0 && sent < 2; sent++) {
		ret = feed(link, MAX(record->next + 1, record->len));
		if (!ret || ret == XPLORER_ERR_TIMEOUT)
			ret = drain(link, PIN_ACK, FILLER);
	}
	return MIN(ret, 0);
}

static int settle_doubt(struct link *link)
{
	const uint32_t spare = link->record->spare;
	int ret = drain(link, PINS_TALK, FILLER);

	/* The last spare bytes are kept for a user who waits, perhaps after a reset. */
	if (!ret && spare && spare < SPARE_RESERVE && writes(link->record) &&
	    link->cart.patience_ms <= CART_GLANCE_MS)
		return link_no_answer(link);
	if (!ret)
		ret = query(link, &link->record->spare);
	if (ret)
		return ret < 0 ? ret : settle_tail(link);
	return needs_reset(link, "the cart may have a wrong address or length, and waits for data");
}

/* While a write's header is being completed, nobody knows where in it the cart is. */
static int finish_header(struct link *link)
{
	struct record *record = link->record;
	int err;

	if (!reads(record))
		doubt(link, 0);
	err = feed(link, record->header_len);
	if (err && !reads(record))
		doubt(link, (int)(record->header_len - record->next) - 2);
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
	if (!ret && writes(record) && record->next <= record->len) {
		ret = drain(link, PIN_ACK, FILLER);
		if (!ret)
			ret = feed(link, record->len + 1);
	}

	/* A cart that does not listen is talking, or idle, or gone. */
	deaf = ret == XPLORER_ERR_TIMEOUT;
	if (!ret || deaf)
		ret = read_out(link, FILLER);
	if (!ret && deaf)
		ret = query(link, &spare);
	if (ret)
		return ret < 0 ? ret : settle_tail(link);
	if (deaf)
		return CART_AGAIN;

	/* It has had all of the command and does not reply, so it heard something else. */
	doubt(link, writes(record) ? 0 : 2);
	return settle_doubt(link);
}

/* Only a cart that listens is touched: it has made the call, or still lacks half the checksum. */
static int settle_committed(struct link *link)
{
	uint32_t spare = 2;
	int ret = link_run_one(link, cycle_wait(PIN_ACK, PIN_ACK, PROMPT_US));

	if (!ret)
		return needs_reset(link,
				   "a call was cut off, and the cart would make it if it went on");
	if (ret == XPLORER_ERR_TIMEOUT)
		ret = query(link, &spare);
	return ret < 0 ? ret : settle_tail(link);
}

static int settle_unknown(struct link *link)
{
	const int ret = read_out(link, COMMAND_PREFIX);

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
		assess(link);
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
		return needs_reset(
			link,
			"the firmware's burn command was cut off; it may be at work, so wait two minutes first");
	case DEBT_LOADER:
		err = cart_pause(&link->cart, LOADER_SILENCE_MS);
		return err ? err : settle_unknown(link);
	case DEBT_FOREIGN:
		return needs_reset(link,
				   "a command was cut off, and this firmware has no way out of it");
	case DEBT_DIALOGUE:
		return needs_reset(link, "a memory card command was cut off");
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
		return needs_reset(link, "the cart takes bytes and never replies");

	if (!ret)
		link_set_debt(link, DEBT_NONE);
	return ret;
}

/* Whether a byte from anywhere but this file could do harm. */
bool link_is_in_doubt(struct link *link)
{
	if (link->record->debt == DEBT_FLIGHT)
		assess(link);
	return link->record->debt != DEBT_NONE && link->record->debt != DEBT_UNKNOWN;
}
