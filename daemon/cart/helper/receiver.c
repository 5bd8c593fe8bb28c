// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PC's half of console/checker/receiver.S: a keyed stream in place of the firmware's write
 * cycles. A block passes if its plain sum is right and the checker confirms it.
 *
 * Nothing is calibrated. If a block fails, the helper writes it again, and all that follows.
 */
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"
#include "formats/bytes.h"

#include <string.h>

#define RECEIVER_BASE CHECKER_END

/* From here on the firmware is so slow that the helper beats it on 32 KB. */
#define MAX_ACCESS_NS 300

/* A port that follows the console's clock pays much for each command. */
bool receiver_is_possible(const struct helper *helper)
{
	const struct cart *cart = helper->cart;

	return helper->access_ns < MAX_ACCESS_NS && checker_is_usable(helper) && !helper->loaded &&
	       port_has_cycle(cart->port, XPLORER_CYCLE_KEYED_TX) && !cart->acknowledged &&
	       !port_follows_clock(cart->port);
}

static void make_head(uint8_t head[RECEIVER_HEAD_SIZE], uint32_t address, uint32_t len)
{
	memcpy(head, psx_receiver_image + CHECKER_SIZE, RECEIVER_HEAD_SIZE);
	bytes_put_le(head + RECEIVER_RANGE, 4, address);
	bytes_put_le(head + RECEIVER_RANGE + 4, 4, address + len);
	memcpy(head + RECEIVER_RANGE_COPY, head + RECEIVER_RANGE, 8);
	head[RECEIVER_SPARE] = -checker_plain_sum(head, RECEIVER_HEAD_SIZE);
}

static int run_stream(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t len)
{
	const uint8_t greeting = XPLORER_PIN_ACK | HELPER_READY;
	uint8_t head[RECEIVER_HEAD_SIZE];
	struct xplorer_cycle cycles[] = {
		cycle_wait(XPLORER_PIN_ACK | HELPER_DONE, greeting, GREETING_US),
		cycle_on(XPLORER_CYCLE_KEYED_TX, (void *)buf, len, EDGE_US),
	};
	const struct checker_call call = { RECEIVER_BASE, head, sizeof(head), cycles,
					   ARRAY_SIZE(cycles) };

	cycles[1].arg = speed_min_pause_ns(helper);
	make_head(head, address, len);
	return checker_call(helper, &call);
}

/* Sets *@confirmed if the bytes have arrived. */
static int write_block(struct helper *helper, uint32_t address, const uint8_t *buf, uint32_t len,
		       bool *confirmed)
{
	uint32_t sum;
	int err;

	err = run_stream(helper, address, buf, len);
	if (err)
		return err;

	err = checker_get_result(helper, RECEIVER_BASE + RECEIVER_SUM, &sum);
	if (err)
		return err;
	if (sum == checker_plain_sum(buf, len))
		return checker_confirm(helper, address, buf, len, confirmed);

	log_line(LOG_INFO, port_name(helper->cart->port),
		 "the receiver's sum differs for %u bytes at %08Xh", len, address);
	helper->cart->retries++;
	return 0;
}

/* Blocks of one size, so that the last is not too short for the checker. */
static uint32_t block_size(uint32_t len)
{
	const uint32_t most = TURN_NS / (MIN_SYMBOL_NS + CHECKER_NS);
	const uint32_t size = len / howmany(len, most);

	return size - size % 4;
}

static int leave_to_helper(struct helper *helper)
{
	helper->plan.by_receiver = false;
	return CART_AGAIN;
}

int helper_write_confirmed(struct helper *helper, uint32_t address, const uint8_t *buf,
			   uint32_t *len, bool *confirmed)
{
	uint32_t size = *len;
	int err;

	*confirmed = false;
	if (!choice_is_receiver(helper) || helper->cart->motion != CART_FROZEN ||
	    size < MIN_CHECKED)
		return 0;
	if (!psx_is_ram(address))
		return leave_to_helper(helper);
	if (address % 4) {
		*len = 4 - address % 4;
		return 0;
	}

	err = checker_load(helper, psx_receiver_image, psx_receiver_size);
	if (err)
		return err;
	if (work_area_find(helper, address, &size) || size < MIN_CHECKED)
		return 0;

	size = block_size(size);
	err = write_block(helper, address, buf, size, confirmed);
	if (err && err != CART_AGAIN)
		return err;
	if (!*confirmed)
		return leave_to_helper(helper);

	*len = size;
	return 0;
}
