// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's half of console/checker/sender.S: bursts in place of the firmware's read cycles. Like
 * those they have only a plain sum, so the checker has to confirm what they bring.
 *
 * A wrong sum may come from a stall or from noise. It counts as no retry, but the next block goes
 * by the firmware, where noise would show.
 */
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

#define SENDER_BASE CHECKER_END

/* For one pass through its loop, or its way out, when that is not in the cache. */
#define COLD_NS 12000
/* A change of the data lines that is no edge of its clock. */
#define LEAVE 0x01

/* It reads on: a burst to make their number odd, one to close them, one to leave, and a byte. */
#define MAX_EXCESS (4 * XPLORER_MAX_BURST_BYTES)

/* A sender that was given up is tried again after the firmware has read so much. */
#define REST_BYTES MIB(4)

/* Its nibbles take 502 ns on average, and it needs a little more between two bursts. */
static const struct burst_loop loop = {
	.min_symbol_ns = 512,
	.min_lead = SENDER_MIN_LEAD,
	.min_period = SENDER_MIN_PERIOD,
	.step_divisor = 128,
	.min_bytes = 1,
	.is_aligned = true,
	.is_dear_to_test = true,
};

/* A port that follows the console's clock has a faster way, and each command costs it much. */
bool sender_is_possible(const struct helper *helper)
{
	const struct cart *cart = helper->cart;

	return helper->sender.bursts.state != BURSTS_OFF && bursts_max_bytes(helper, &loop) &&
	       !cart->acknowledged && !port_follows_clock(cart->port);
}

uint32_t sender_byte_ns(const struct helper *helper)
{
	const struct bursts *bursts = &helper->sender.bursts;

	if (bursts->state == BURSTS_ON)
		return bursts_byte_ns(helper, &loop, bursts->bytes);
	return bursts_byte_ns(helper, &loop, bursts_max_bytes(helper, &loop));
}

/*
 * Bursts of one byte are for ports that can keep interrupts off for only two accesses. So the first
 * nibble comes at once, and the second stays until the next edge: only the first read is timed.
 */
static uint32_t times_of(const struct form *form)
{
	if (form->burst_bytes == 1)
		return form->burst_times >> 16;
	return form->burst_times;
}

/* That puts the nibbles one place early. @first is the one that was shown before them. */
static void shift_nibbles(uint8_t *bytes, uint32_t len, uint8_t first)
{
	uint8_t low = first, next;

	for (uint32_t i = 0; i < len; i++) {
		next = bytes[i] >> 4;
		bytes[i] = bytes[i] << 4 | low;
		low = next;
	}
}

static void make_head(uint8_t head[SENDER_HEAD_SIZE], uint32_t address, const struct form *form)
{
	memcpy(head, psx_checker_image + CHECKER_SIZE, SENDER_HEAD_SIZE);
	bytes_put_le(head + SENDER_BEFORE, 4, address - 1);
	bytes_put_le(head + SENDER_TIMES, 4, times_of(form));
	head[SENDER_BURST_MASK] = form->burst_bytes - 1;
	head[SENDER_SPARE] = SENDER_CLOCK - checker_plain_sum(head, SENDER_HEAD_SIZE);
}

/* @len is an odd number of bursts, so that one edge closes them. */
static int run_bursts(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len,
		      const struct form *form)
{
	uint8_t head[SENDER_HEAD_SIZE], first = 0, leave = LEAVE;
	struct xplorer_cycle cycles[] = {
		cycle_wait(XPLORER_PIN_ACK | HELPER_DONE, HELPER_DONE, GREETING_US),
		cycle_data(&first, 1, COLD_NS + form->byte_ns),
		cycle_on(XPLORER_CYCLE_BURST_RX, buf, len, 0),
		cycle_data(&leave, 1, COLD_NS + form->burst_bytes * form->byte_ns),
	};
	const struct checker_call call = { SENDER_BASE, head, sizeof(head), cycles,
					   ARRAY_SIZE(cycles) };
	int err;

	cycles[2].arg = XPLORER_BURST(form->burst_bytes, form->pause_ns);
	make_head(head, address, form);
	err = checker_call(helper, &call);
	if (!err && form->burst_bytes == 1)
		shift_nibbles(buf, len, first);
	return err;
}

/* Reads at most MAX_BLOCK bytes, and sets *@intact if their sum is right. */
static int fetch(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t len, bool *intact)
{
	const struct form form = bursts_form(helper, &helper->sender.bursts);
	const uint32_t sent = (howmany(len, form.burst_bytes) | 1) * form.burst_bytes;
	uint8_t bytes[MAX_BLOCK + MAX_EXCESS];
	uint32_t sum;
	int err;

	err = run_bursts(helper, address, bytes, sent, &form);
	if (err)
		return err;

	err = checker_get_result(helper, SENDER_BASE + SENDER_SUM, &sum);
	if (err)
		return err;

	*intact = sum == checker_plain_sum(bytes, sent);
	memcpy(buf, bytes, len);
	return 0;
}

/* It reads its own code, which is known. */
static int calibrate(struct helper *helper)
{
	const uint32_t offset = CHECKER_SIZE + SENDER_HEAD_SIZE;
	struct bursts *bursts = &helper->sender.bursts;
	const struct form form = bursts_form(helper, bursts);
	const uint32_t len = (BURSTS_TEST_SIZE / form.burst_bytes | 1) * form.burst_bytes;
	uint8_t bytes[BURSTS_TEST_SIZE + MAX_EXCESS];
	int err;

	err = run_bursts(helper, CHECKER_BASE + offset, bytes, len, &form);
	if (err)
		return err;

	if (memcmp(bytes, psx_checker_image + offset, len) != 0)
		err = XPLORER_ERR_DAMAGED;
	bursts_note_test(bursts, err);
	if (bursts->state == BURSTS_ON)
		log_line(LOG_INFO, port_name(helper->cart->port),
			 "the sender reads in bursts of %u bytes", bursts->bytes);
	return 0;
}

/* Bursts are aligned, and what is read beyond the end has to be RAM too. */
static uint32_t limit_len(const struct helper *helper, uint32_t address, uint32_t len)
{
	const uint32_t room = PSX_RAM_SIZE - psx_ram_offset(address);

	if (!psx_is_ram(address) || address % XPLORER_MAX_BURST_BYTES || room <= MAX_EXCESS)
		return 0;

	len = MIN(len, room - MAX_EXCESS);
	len = MIN(len, MAX_BLOCK >> helper->sender.halvings);
	len = MIN(len, TURN_NS / sender_byte_ns(helper));
	return len - len % XPLORER_MAX_BURST_BYTES;
}

/* Whether the next of the @len bytes at @address are for the sender. */
bool sender_takes(const struct helper *helper, uint32_t address, uint32_t len)
{
	return sender_is_possible(helper) && !helper->sender.has_failed &&
	       limit_len(helper, address, len) >= MIN_BLOCK;
}

static void note_block(struct helper *helper, uint32_t len, bool intact)
{
	struct sender *sender = &helper->sender;

	sender->has_failed = !intact;
	if (intact && sender->halvings)
		sender->halvings--;
	if (!intact && MAX_BLOCK >> sender->halvings > KIB(2))
		sender->halvings++;

	if (intact)
		bursts_account(&sender->bursts, (int64_t)len * choice_firmware_read_ns(helper));
	bursts_account(&sender->bursts, -(int64_t)len * sender_byte_ns(helper));
}

/* As cart_read_fn. The checker's whole image has to be loaded. */
int sender_read(struct helper *helper, uint32_t address, uint8_t *buf, uint32_t *len)
{
	struct bursts *bursts = &helper->sender.bursts;
	uint32_t size;
	bool intact;
	int err;

	if (bursts_are_searching(helper, bursts, &loop)) {
		err = calibrate(helper);
		if (err)
			return err;
		return CART_AGAIN;
	}

	size = limit_len(helper, address, *len);
	err = fetch(helper, address, buf, size, &intact);
	if (err)
		return err;

	note_block(helper, size, intact);
	if (!intact)
		return CART_AGAIN;

	*len = size;
	return 0;
}

/* The firmware has read @len bytes in the sender's place. */
void sender_note_firmware_read(struct sender *sender, uint32_t len)
{
	sender->has_failed = false;
	if (sender->bursts.state != BURSTS_OFF)
		return;

	sender->rested += len;
	if (sender->rested >= REST_BYTES)
		*sender = (struct sender){ .bursts.state = BURSTS_UNTRIED };
}
