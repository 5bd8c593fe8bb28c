// SPDX-License-Identifier: GPL-2.0-or-later
/* One stock command as one batch of cycles, run from the journal, which so has its progress. */
#include "daemon/cart/xplorer/link/link.h"
#include "console/monitor/protocol.h"
#include "daemon/cart/common/journal.h"
#include "daemon/cart/common/line.h"

#include <endian.h>
#include <string.h>

/* In commands. */
#define SETTLE_AFTER   3
#define SETTLE_FIRST   64
#define SETTLE_LONGEST (1 << 24)

/* Lines that settle apart damage the same bits each time, so two replies this short may agree. */
#define SHORT_REPLY XPLORER_CARD_SECTOR_SIZE

/* Each retry halves the chunk, down to this: on a noisy cable short ones get through. */
#define MIN_CHUNK 32

static bool is_unguarded(const struct xplorer_cycle *cycle)
{
	return cycle->type == XPLORER_CYCLE_RX && !(cycle->flags & XPLORER_CYCLE_SUMMED) &&
	       cycle->len <= SHORT_REPLY;
}

int link_run(struct link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	uint32_t i;

	for (i = 0; i < count; i++)
		if (link->settle || is_unguarded(&cycles[i]))
			cycles[i].flags |= XPLORER_CYCLE_SETTLE;
	return port_run(link->cart.port, cycles, count, &link->cart.fault);
}

int link_run_one(struct link *link, struct xplorer_cycle cycle)
{
	return link_run(link, &cycle, 1);
}

/* *@lines gets the four status lines. */
int link_look(struct link *link, uint8_t *lines)
{
	struct xplorer_cycle look = cycle_wait(0, 0, 0);
	const int err = link_run(link, &look, 1);

	*lines = look.result;
	return err;
}

int link_no_answer(struct link *link)
{
	const char *hint = "In a game the cart listens only while its switch is ON. " DOCTOR_HINT;

	if (link->peer == PEER_PROGRAM)
		hint = AFTER_RUN_HINT;
	else if (link->dialects == DIALECT_MONITOR)
		hint = "The program may have turned interrupts off, or overwritten the monitor: on 2 MB, a heap "
		       "that grows past 80200000h does. Reset the console. " DOCTOR_HINT;
	return fail(&link->cart.fault, XPLORER_ERR_NO_CONSOLE, hint,
		    "no answer from the console in %.2g s", link->cart.timeout_ms / 1000.0);
}

void link_set_resync_state(struct link *link, enum resync_state resync_state)
{
	journal_note(&link->record->resync_state, resync_state);
}

void link_set_motion(struct link *link, enum cart_motion motion)
{
	link->cart.motion = motion;
	link->record->frozen = motion != CART_RUNNING;
}

void link_lose_contact(struct link *link)
{
	link->known = false;
	link->calibration = CALIBRATION_NONE;
	if (link->cart.motion == CART_FROZEN)
		link_set_motion(link, CART_MAYBE_FROZEN);
}

/*
 * Failures in a row may mean lines that settle apart, or just a burst of noise. So the second look
 * ends after a while, and lasts far longer each time that it is needed again.
 */
void link_note_failures(struct link *link, unsigned int in_a_row)
{
	if (link->settle || in_a_row < SETTLE_AFTER)
		return;

	link->settle_span = MIN(MAX(16 * link->settle_span, SETTLE_FIRST), SETTLE_LONGEST);
	link->settle = link->settle_span;
}

void link_withdraw_prefix(struct link *link)
{
	if (link->prefix_offered)
		link_run_one(link, cycle_select(false));
	link->prefix_offered = false;
}

void link_set_range(struct exchange *exchange, uint32_t address, uint32_t len)
{
	const uint32_t words[] = { htobe32(address), htobe32(len) };

	memcpy(exchange->args, words, sizeof(words));
	exchange->len = len;
}

static void append(struct record *record, const uint8_t *bytes, uint32_t len)
{
	if (bytes)
		memcpy(record->bytes + record->len, bytes, len);
	else
		memset(record->bytes + record->len, 0xff, len);
	record->len += len;
}

static bool has_checksum(const struct command *command)
{
	return command->body != BODY_FIXED && command->body != BODY_OTHER &&
	       command->body != BODY_DIALOGUE;
}

static uint32_t reply_timeout_us(const struct exchange *exchange)
{
	if (exchange->probe)
		return HEADER_US;
	if (exchange->command->slow)
		return SLOW_REPLY_US;
	return BODY_US;
}

static void plan_body(struct link *link, const struct exchange *exchange, uint8_t *verdict)
{
	static const enum xplorer_cycle_type data_cycles[] = {
		[BODY_WRITE] = XPLORER_CYCLE_TX,
		[BODY_CALL] = XPLORER_CYCLE_TX,
		[BODY_READ] = XPLORER_CYCLE_RX,
		[BODY_READ_FAST] = XPLORER_CYCLE_RX_FAST,
		[BODY_READ_FASTER] = XPLORER_CYCLE_RX_FASTER,
	};
	const struct command *command = exchange->command;
	struct record *record = link->record;
	struct xplorer_cycle *cycles = record->cycles;
	uint8_t *out = record->bytes + record->len;
	void *body = exchange->in;

	if (!has_checksum(command)) {
		append(record, exchange->out, command->after);
		if (exchange->probe)
			body = out;
		cycles[BODY] = cycle_on(XPLORER_CYCLE_RX, body, command->reply,
					reply_timeout_us(exchange));
		cycles[TAIL] = cycle_on(XPLORER_CYCLE_TX, out, command->after, BODY_US);
		if (command->reply)
			record->count = TAIL;
		else
			record->count = BODY;
		return;
	}

	if (exchange->out) {
		append(record, exchange->out, exchange->len);
		body = out;
	}
	cycles[BODY] = cycle_on(data_cycles[command->body], body, exchange->len, BODY_US);
	cycles[BODY].flags = XPLORER_CYCLE_SUMMED;
	cycles[TAIL] = cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, 4, BODY_US);
	record->count = COMMAND_CYCLES;

	if (command->body == BODY_READ_FASTER) {
		cycles[BODY].arg = link->pause_ns;
		record->count = TAIL;
	}
}

/* Fails if the cart wants to talk, since a strobe would spoil its first byte. */
struct xplorer_cycle link_quiet_cycle(const struct link *link)
{
	if (link->prefix_offered)
		return cycle_wait(0, 0, 0);
	return cycle_wait(PIN_ACK, 0, 0);
}

static void plan(struct link *link, const struct exchange *exchange, uint8_t *verdict)
{
	const uint8_t opening[] = { COMMAND_PREFIX, exchange->command->opcode };
	struct record *record = link->record;
	struct xplorer_cycle *cycles = record->cycles;

	record->body = exchange->command->body;
	record->ending = ENDED_BY_US;
	record->len = 0;
	append(record, opening, sizeof(opening));
	append(record, exchange->args, exchange->command->args);
	record->header_len = record->len;

	cycles[QUIET] = link_quiet_cycle(link);
	cycles[PREFIX] = cycle_on(XPLORER_CYCLE_TX, record->bytes, 1, CART_SHORT_TIMEOUT_MS * 1000);
	if (exchange->hold_prefix)
		cycles[PREFIX].flags = XPLORER_CYCLE_HOLD;
	cycles[HEADER] = cycle_on(XPLORER_CYCLE_TX, record->bytes + 1, record->len - 1, HEADER_US);
	plan_body(link, exchange, verdict);

	/* Only the verdict tells whether a call was made. */
	if (exchange->command->body == BODY_CALL && !exchange->repeatable)
		cycles[TAIL].flags |= XPLORER_CYCLE_SETTLE;
}

/* A tail may depend on the reply, and is a batch of its own. */
static int send_tail(struct link *link, const struct exchange *exchange)
{
	struct xplorer_cycle *tail = &link->record->cycles[TAIL];
	uint32_t i;

	if (exchange->command->body == BODY_READ_FASTER) {
		exchange->in[0] = exchange->first;
		for (i = 0; i < exchange->len; i++)
			tail->arg = (tail->arg + exchange->in[i]) & 0xffff;
	}

	link->record->count = COMMAND_CYCLES;
	return link_run(link, tail, 1);
}

static int check_reply(struct link *link, struct exchange *exchange, const uint8_t verdict[4])
{
	const uint16_t ours = link->record->cycles[TAIL].result;
	const uint16_t theirs = verdict[0] << 8 | verdict[1];

	/* Once the cart has said OK to a call it has made it, whatever became of its echo. */
	if (!memcmp(verdict + 2, "OK", 2) &&
	    (ours == theirs || exchange->command->body == BODY_CALL))
		return 0;

	exchange->refused = !memcmp(verdict + 2, "CF", 2) || !memcmp(verdict + 2, "BG", 2);
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "wrong checksum: %04Xh here, %04Xh on the console", ours, theirs);
}

bool link_checks_headers(const struct link *link)
{
	return link->dialects == DIALECT_MONITOR && line_is_noisy(&link->cart);
}

/* Runs the planned command, with the monitor's checked header in place of the stock one. */
static int run_checked(struct link *link, const struct exchange *exchange)
{
	const uint8_t opcode = exchange->command->opcode;
	struct record *record = link->record;
	uint8_t opening = MONITOR_CHECKED, header[1 + 3 * sizeof(uint32_t)] = { opcode }, reply;
	struct xplorer_cycle cycles[] = { cycle_on(XPLORER_CYCLE_TX, &opening, 1, HEADER_US),
					  cycle_on(XPLORER_CYCLE_RX, &reply, 1, HEADER_US),
					  cycle_on(XPLORER_CYCLE_TX, header, sizeof(header),
						   HEADER_US),
					  cycle_on(XPLORER_CYCLE_RX, &reply, 1, HEADER_US) };
	uint32_t words[3];
	int err;

	memcpy(words, exchange->args, 2 * sizeof(words[0]));
	words[2] = htobe32(MONITOR_HEADER_CHECK(opcode, be32toh(words[0]), be32toh(words[1])));
	memcpy(header + 1, words, sizeof(words));

	err = link_run(link, record->cycles, HEADER);
	if (err)
		return err;

	link_set_resync_state(link, RESYNC_MONITOR);
	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	if (err || record->count == BODY)
		return err;
	return link_run(link, record->cycles + BODY, record->count - BODY);
}

static int run_planned(struct link *link, const struct exchange *exchange)
{
	link_set_resync_state(link, RESYNC_IN_FLIGHT);
	if (link_checks_headers(link) && exchange->command->opcode != COMMAND_STATE)
		return run_checked(link, exchange);
	return link_run(link, link->record->cycles, link->record->count);
}

/*
 * Sends one command to a cart that is in step, which has CART_SHORT_TIMEOUT_MS to take the prefix.
 * Returns XPLORER_ERR_TIMEOUT if it does not, and also if it stops later on.
 */
int link_exchange(struct link *link, struct exchange *exchange)
{
	const struct command *command = exchange->command;
	struct record *record = link->record;
	uint8_t verdict[4] = { 0 };
	int err;

	link_set_resync_state(link, RESYNC_NONE);
	plan(link, exchange, verdict);

	err = run_planned(link, exchange);
	if (!err && (command->body == BODY_READ_FASTER || command->after))
		err = send_tail(link, exchange);

	exchange->refused = false;
	exchange->unanswered = err && !record->cycles[PREFIX].done;
	link->prefix_offered = exchange->unanswered && exchange->hold_prefix &&
			       record->cycles[PREFIX].stage == XPLORER_STAGE_WITHIN;
	if (err) {
		if (err == XPLORER_ERR_TIMEOUT)
			record->ending = ENDED_BY_SILENCE;
		else
			record->ending = ENDED_BY_PORT;
		link_lose_contact(link);
		if (err != XPLORER_ERR_TIMEOUT)
			return err;
		return fail(&link->cart.fault, err, CUT_OFF_HINT,
			    "the console stopped answering during a %s command", command->name);
	}

	if (command->body == BODY_DIALOGUE)
		link_set_resync_state(link, RESYNC_DIALOGUE);
	else
		link_set_resync_state(link, RESYNC_NONE);
	if (link->settle)
		link->settle--;
	if (command->reply)
		link->version_bit = record->cycles[BODY].result;
	if (!has_checksum(command))
		return 0;
	return check_reply(link, exchange, verdict);
}

int link_run_unrecoverable(struct link *link, struct xplorer_cycle *cycles, uint32_t count)
{
	int err;

	link_set_resync_state(link, RESYNC_UNRECOVERABLE);
	err = link_run(link, cycles, count);
	if (err)
		link_lose_contact(link);
	if (err != XPLORER_ERR_TIMEOUT)
		return err;
	return fail(&link->cart.fault, err, CUT_OFF_HINT,
		    "the console stopped answering in the middle of a command");
}

uint32_t link_chunk(uint32_t len, unsigned int tries)
{
	if (!tries || len < 2 * MIN_CHUNK)
		return MIN(len, CHUNK_SIZE);
	return len / 2 - len / 2 % sizeof(uint32_t);
}
