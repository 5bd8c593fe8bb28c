// SPDX-License-Identifier: GPL-2.0-or-later
#include "console/n64/xplorer64/link.h"

#include "console/n64/hardware.h"
#include "console/n64/xplorer64/protocol.h"

/* About a second. */
#define MAX_POLLS 500000

#define PART_BITS 3
#define PART_MASK 7

/* The latch takes the high half of the word first. That lets a part's bits lead its /ACK. */
static void put_nibbles(uint32_t first, uint32_t second)
{
	n64_cart_write(X64_PORT, (first << 16 | second) << X64_NIBBLE_SHIFT);
}

static uint32_t read_strobe(void)
{
	return n64_cart_read(X64_PORT) & (X64_SELECT | X64_DATA);
}

bool link_is_strobed(uint32_t byte)
{
	return read_strobe() == (X64_SELECT | byte);
}

void link_open(struct link *link, uint32_t ask, uint32_t dismissal)
{
	link->ask = ask;
	link->dismissal = dismissal;
	link->polls_left = MAX_POLLS;
	link->broken = false;
}

void link_close(void)
{
	put_nibbles(0, 0);
}

bool link_await_strobe(struct link *link)
{
	bool answered = false;

	/* A PC that has lost its place would take a high /ACK for a firmware that talks. */
	if (link->broken)
		put_nibbles(0, 0);

	for (; link->polls_left; link->polls_left--) {
		const uint32_t lines = read_strobe();

		if (lines == (X64_SELECT | link->dismissal))
			return false;

		if (lines == (X64_SELECT | link->ask) && !answered) {
			put_nibbles(X64_PRESENT, X64_PRESENT);
			answered = true;
		} else if (!(lines & X64_SELECT) && answered) {
			put_nibbles(0, 0);
			link->clock = 0;
			link->broken = false;
			return true;
		}
	}
	return false;
}

/* Waits for the next edge of the clock, and answers it with @bits. Returns the data lines. */
static uint8_t take_edge(struct link *link, uint32_t bits)
{
	const uint32_t old_ack = link->clock / X64_CLOCK * X64_ACK;

	while (!link->broken) {
		const uint32_t lines = n64_cart_read(X64_PORT);

		if (lines & X64_SELECT || !link->polls_left) {
			link->broken = true;
		} else if ((lines & X64_CLOCK) == link->clock) {
			link->polls_left--;
		} else {
			put_nibbles(old_ack | bits, (old_ack ^ X64_ACK) | bits);
			link->clock ^= X64_CLOCK;
			link->polls_left = MAX_POLLS;
			return lines;
		}
	}
	return 0;
}

static void end_with_clock_low(struct link *link)
{
	if (link->clock)
		take_edge(link, 0);
}

void link_receive(struct link *link, uint8_t *bytes, uint32_t len)
{
	while (len) {
		uint32_t key = take_edge(link, 0);

		for (uint32_t i = 0; i < X64_GROUP_BYTES && len; i++, len--) {
			key <<= 1;
			*bytes++ = take_edge(link, 0) ^ key;
		}
	}
	end_with_clock_low(link);
}

void link_send(struct link *link, const uint8_t *bytes, uint32_t len)
{
	for (uint32_t i = 0; i < len; i++) {
		for (uint32_t shift = 0; shift < 8; shift += PART_BITS)
			take_edge(link, bytes[i] >> shift & PART_MASK);
	}
	end_with_clock_low(link);
}
