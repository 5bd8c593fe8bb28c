// SPDX-License-Identifier: GPL-2.0-or-later
/* From how far a command came, to what the cart still waits for. No pin moves here. */
#include "daemon/cart/xplorer/link/recover.h"

#include <string.h>

/* What Linux's IEEE 1284 probe makes when it binds a port. */
#define PROBE_STROBES 2

/* The arguments that follow a write's address. */
#define LENGTH_BYTES 4

void link_doubt(struct link *link, int spare)
{
	link->record->spare = MAX(spare, 0);
	link_set_resync_state(link, RESYNC_DOUBT);
}

/* The steps that have moved, counting one that may have as a half: 2n, or 2n + 1. */
static uint32_t halves(const struct record *record, enum command_cycle cycle)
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
	const bool exact = !unsure && record->ending == ENDED_BY_US &&
			   !memchr(record->bytes + record->next, COMMAND_PREFIX, missing);
	int strays = 0;
	uint32_t i;

	if (record->ending == ENDED_BY_PORT)
		strays = PROBE_STROBES;

	/* A prefix alone turns the next one into a harmless state query. */
	if (record->next == 1 && (!unsure || record->len == 2)) {
		link_set_resync_state(link, RESYNC_UNKNOWN);
	} else if (record->header_len == 2) {
		link_doubt(link, 2);
	} else if (exact) {
		link_set_resync_state(link, RESYNC_BYTES);
	} else if (record_reads(record) && record->next > 1) {
		/* Shifted by one or not, this is a real address and a short length. */
		for (i = record->next; i < record->header_len; i++) {
			if (i + 2 < record->header_len)
				record->bytes[i] = 0;
			else
				record->bytes[i] = SHORT_READ & 0xff;
		}
		link_set_resync_state(link, RESYNC_BYTES);
	} else if (record_writes(record) || record_reads(record)) {
		link_doubt(link, missing - strays);
	} else {
		/* A command without data acts on its header's last byte, so that is not spare. */
		link_doubt(link, missing - strays - 1);
	}
}

/* Whether a prefix, taken for a byte of its checksum, could help to complete this call. */
static bool sum_has_prefix(const struct record *record)
{
	uint16_t sum = 0;

	for (uint32_t i = record->header_len; i < record->len; i++)
		sum += record->bytes[i];
	return sum >> 8 == COMMAND_PREFIX || (sum & 0xff) == COMMAND_PREFIX;
}

/*
 * The port has lost the progress, as a USB bridge does when it is unplugged. The cart may be
 * anywhere in the command, but most of the time it is idle, which a state query shows.
 */
static void assess_lost(struct link *link)
{
	struct record *record = link->record;
	const uint32_t data_len = record->len - record->header_len;

	if (record_reads(record)) {
		/* It is read out if it talks, and asked otherwise. */
		record->next = record->header_len;
		link_set_resync_state(link, RESYNC_BYTES);
	} else if (record->body == BODY_WRITE ||
		   (record->body == BODY_CALL && !sum_has_prefix(record))) {
		/* So few bytes reach RAM only behind a whole address, and inside the range. */
		link_doubt(link, (int)MIN(1 + data_len, LENGTH_BYTES));
	} else if (record->body == BODY_FIXED && record->len == 2) {
		link_doubt(link, 2);
	} else {
		link_doubt(link, 0);
	}
}

bool record_is_lost(const struct record *record)
{
	if (record->cycles[HEADER].stage == XPLORER_STAGE_RUNNING)
		return true;

	/* A write whose header has arrived can be filled up. A call must not be, blindly. */
	return record->body == BODY_CALL && record->cycles[BODY].stage == XPLORER_STAGE_RUNNING;
}

/* Works out from the cycles of the command in flight what the cart is waiting for. */
void link_assess(struct link *link)
{
	struct record *record = link->record;
	uint32_t tail;

	port_recall(link->cart.port, record->cycles, record->count);
	tail = halves(record, TAIL);
	record->next = 1 + record->cycles[HEADER].done;
	if (record_is_lost(record)) {
		assess_lost(link);
	} else if (!record->cycles[PREFIX].done) {
		link_set_resync_state(link, RESYNC_UNKNOWN);
	} else if (record->body == BODY_DIALOGUE && halves(record, HEADER)) {
		link_set_resync_state(link, RESYNC_DIALOGUE);
	} else if (record->next < record->header_len) {
		assess_header(link);
	} else if (record_writes(record)) {
		record->next += record->cycles[BODY].done + (tail >= 2);
		if (record->body == BODY_CALL && tail >= 5)
			link_set_resync_state(link, RESYNC_COMMITTED);
		else if (tail >= 3)
			link_set_resync_state(link, RESYNC_TAIL);
		else
			link_set_resync_state(link, RESYNC_BYTES);
	} else if (record->body == BODY_FIXED) {
		record->next += tail / 2;
		if (record->next < record->len)
			link_set_resync_state(link, RESYNC_TAIL);
		else
			link_set_resync_state(link, RESYNC_UNKNOWN);
	} else if (halves(record, BODY)) {
		link_set_resync_state(link, RESYNC_TAIL);
	} else {
		link_set_resync_state(link, RESYNC_BYTES);
	}
}
