// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Which way a transfer is fastest, reckoned from the port's measured speed: by the firmware with a
 * second look, by the firmware, the sender or the receiver with the checker, or by the helper.
 *
 * The first choice assumes the worst for the helper: bytes that do not pack, and borrowed RAM that
 * is in use. A read then changes its way when its bytes show that the other one is faster.
 */
#include "daemon/cart/helper/inside.h"
#include "daemon/cart/psx/psx.h"

#include <string.h>

/* The firmware answers so long after a change on the lines. */
#define FIRMWARE_NS 600
/* What a command waits where nothing is acknowledged. */
#define COMMAND_PAUSES_NS 30000

/* Below these sizes the helper wins on no port. A run borrows nothing. */
#define MIN_TRANSFER KIB(8)
#define MIN_PROGRAM  KIB(4)

/* The firmware's commands in one visit, and the time that the helper takes to start and stop. */
#define CHECKER_COMMANDS  16
#define SENDER_COMMANDS	  16 /* beyond the checker's */
#define RECEIVER_COMMANDS 10 /* likewise */
#define HELPER_COMMANDS	  20
#define START_STOP_NS	  (2500 * NS_PER_US)

/* Calibration, in symbols of a stream. */
#define WRITE_CALIBRATION  1000
#define READ_CALIBRATION   2000
#define BURSTS_CALIBRATION 5000

/* The requests add about this much to the helper's time, and the commands to the firmware's. */
#define REQUESTS_PERCENT 4
#define COMMANDS_PERCENT 2
/* A program packs by about this much, so the sender has to beat the helper by more. */
#define PACKING_PERCENT 25
/* A long read may spend this much to see whether its bytes suit the helper, as most RAM does. */
#define TRIAL_PERCENT 4

static uint64_t plus_percent(uint64_t ns, unsigned int percent)
{
	return ns + ns * percent / 100;
}

/* A write, and reads until the answer has come. */
static uint64_t handshake_ns(const struct helper *helper)
{
	return helper->access_ns + roundup(FIRMWARE_NS, helper->access_ns);
}

static uint64_t tx_ns(const struct helper *helper)
{
	return helper->access_ns + 2 * handshake_ns(helper);
}

static uint64_t rx_fast_ns(const struct helper *helper)
{
	return 3 * handshake_ns(helper);
}

/* A byte of a long read, by the fastest cycle that the firmware has. */
uint32_t choice_firmware_read_ns(const struct helper *helper)
{
	if (!helper->plan.has_rx_faster)
		return rx_fast_ns(helper);
	return 2 * (helper->access_ns + MAX(helper->access_ns, FIRMWARE_NS));
}

/* Twelve bytes go out, and four come back by Rx. */
static uint64_t command_ns(const struct helper *helper)
{
	return 12 * tx_ns(helper) + 4 * (4 * handshake_ns(helper)) + COMMAND_PAUSES_NS;
}

static uint64_t verified_write_ns(const struct helper *helper, uint32_t len)
{
	return len * (tx_ns(helper) + rx_fast_ns(helper));
}

/* Its RAM is read twice. Its code is written and read back, and so are the old bytes. */
static uint64_t checker_visit_ns(const struct helper *helper, uint32_t size)
{
	return 2 * (size * rx_fast_ns(helper) + verified_write_ns(helper, size)) +
	       CHECKER_COMMANDS * command_ns(helper);
}

/* Borrowed RAM is read and written back. Both are confirmed, by the checker or by another read. */
static uint64_t helper_visit_ns(const struct helper *helper)
{
	const uint32_t image = *helper->transport->image_size;
	const uint32_t borrowed = HELPER_BASE + image - CHECKER_END;
	uint64_t confirm_ns = choice_firmware_read_ns(helper);

	if (checker_is_usable(helper))
		confirm_ns = CHECKER_NS;
	return checker_visit_ns(helper, CHECKER_SIZE) + verified_write_ns(helper, CHECKER_SIZE) +
	       borrowed * (choice_firmware_read_ns(helper) + tx_ns(helper) + 2 * confirm_ns) +
	       image * tx_ns(helper) + HELPER_UNCHECKED_SIZE * rx_fast_ns(helper) +
	       HELPER_COMMANDS * command_ns(helper) + START_STOP_NS;
}

/* For bytes that are in no run. */
static uint64_t helper_read_ns(const struct helper *helper, uint64_t len)
{
	const uint32_t burst_bytes = bursts_max_bytes(helper, &helper_burst_loop);
	uint32_t byte_ns = speed_best_ns(helper, false);

	if (push_is_possible(helper))
		byte_ns = push_form(helper).byte_ns;
	else if (burst_bytes)
		byte_ns = bursts_byte_ns(helper, &helper_burst_loop, burst_bytes);
	return plus_percent(len * byte_ns, REQUESTS_PERCENT);
}

static uint64_t confirmed_ns(uint64_t len, uint32_t byte_ns)
{
	return plus_percent(len * (byte_ns + CHECKER_NS), COMMANDS_PERCENT);
}

static uint64_t by_firmware_ns(const struct helper *helper, uint64_t len)
{
	return checker_visit_ns(helper, CHECKER_SIZE) +
	       confirmed_ns(len, choice_firmware_read_ns(helper));
}

static uint64_t by_sender_ns(const struct helper *helper, uint64_t len)
{
	if (!sender_is_possible(helper))
		return UINT64_MAX;
	return checker_visit_ns(helper, psx_checker_size) + SENDER_COMMANDS * command_ns(helper) +
	       confirmed_ns(len, sender_byte_ns(helper));
}

/* What the helper has to beat in the read that is under way. */
static uint64_t checker_read_ns(const struct helper *helper, uint64_t len)
{
	const uint64_t ns = confirmed_ns(len, choice_firmware_read_ns(helper));

	if (!helper->plan.by_sender || !sender_is_possible(helper))
		return ns;
	return MIN(ns, plus_percent(confirmed_ns(len, sender_byte_ns(helper)), PACKING_PERCENT));
}

static uint64_t by_helper_ns(const struct helper *helper, const struct helper_choice *choice)
{
	const uint64_t symbol_ns = helper->access_ns + speed_min_pause_ns(helper);
	uint64_t ns = helper_visit_ns(helper);

	if (choice->access == CART_WRITE)
		return ns + WRITE_CALIBRATION * symbol_ns +
		       plus_percent(choice->len * speed_best_ns(helper, true), REQUESTS_PERCENT);

	ns += READ_CALIBRATION * symbol_ns;
	if (choice->flags & XPLORER_READ_CHANGED)
		return ns + choice->len * 2 * HASH_NS;
	if (bursts_max_bytes(helper, &helper_burst_loop))
		ns += BURSTS_CALIBRATION * symbol_ns;
	return ns + helper_read_ns(helper, choice->len);
}

static uint64_t by_second_look_ns(const struct helper *helper, const struct helper_choice *choice)
{
	if (choice->access == CART_WRITE)
		return choice->len * (tx_ns(helper) + rx_fast_ns(helper));
	return choice->len * 2 * choice_firmware_read_ns(helper);
}

static bool checker_is_fastest(const struct helper *helper, const struct helper_choice *choice)
{
	uint64_t ns = by_firmware_ns(helper, choice->len);

	if (choice->access != CART_READ || !checker_is_usable(helper))
		return false;
	if (sender_is_possible(helper))
		ns = MIN(ns, plus_percent(by_sender_ns(helper, choice->len), PACKING_PERCENT));

	/* A trial of the helper that fails costs its visit, and as much again until that shows. */
	if (2 * helper_visit_ns(helper) <= ns * TRIAL_PERCENT / 100)
		return false;
	return ns < MIN(by_helper_ns(helper, choice), by_second_look_ns(helper, choice));
}

static uint64_t by_receiver_ns(const struct helper *helper, uint64_t len)
{
	return checker_visit_ns(helper, psx_receiver_size) +
	       RECEIVER_COMMANDS * command_ns(helper) +
	       confirmed_ns(len, speed_best_ns(helper, true));
}

/* The helper packs what it writes, so it keeps each write on which it cannot lose to plain Tx. */
static bool receiver_is_best(const struct helper *helper, const struct helper_choice *choice)
{
	uint64_t helper_ns;

	if (choice->access != CART_WRITE || !receiver_is_possible(helper))
		return false;

	helper_ns = by_helper_ns(helper, choice);
	return helper_ns > choice->len * tx_ns(helper) &&
	       by_receiver_ns(helper, choice->len) <
		       MIN(helper_ns, by_second_look_ns(helper, choice));
}

bool helper_may_be_faster(enum cart_access access, uint64_t len)
{
	if (access == CART_LOAD)
		return len >= MIN_PROGRAM;
	return len >= MIN_TRANSFER;
}

int helper_choose(struct helper *helper, const struct helper_choice *choice, bool *borrows)
{
	struct transfer_plan *plan = &helper->plan;
	const bool is_plain_read =
		choice->access == CART_READ && !(choice->flags & XPLORER_READ_CHANGED);
	bool by_checker;
	int err;

	err = speed_measure_port(helper);
	if (err)
		return err;

	plan->has_rx_faster = choice->has_rx_faster;
	by_checker = checker_is_fastest(helper, choice);
	plan->by_receiver = receiver_is_best(helper, choice);
	*borrows = by_checker || plan->by_receiver ||
		   by_helper_ns(helper, choice) <= by_second_look_ns(helper, choice);

	/* Each piece of a read comes here, and must not undo what the earlier ones have shown. */
	if (!helper->work_area->held || !is_plain_read) {
		plan->by_checker = by_checker;
		plan->by_sender =
			by_sender_ns(helper, choice->len) < by_firmware_ns(helper, choice->len);
		plan->lost_ns = 0;
	}
	plan->remaining = 0;
	if (is_plain_read)
		plan->remaining = choice->len;
	return 0;
}

bool choice_is_checker(const struct helper *helper)
{
	return helper->plan.by_checker && helper->cart->method == XPLORER_METHOD_AUTO &&
	       checker_is_usable(helper);
}

bool choice_is_receiver(const struct helper *helper)
{
	return helper->plan.by_receiver && helper->cart->method == XPLORER_METHOD_AUTO &&
	       receiver_is_possible(helper);
}

/* On a cable that has turned out noisy, the rest of a read may be too short for the helper. */
bool choice_needs_helper(const struct helper *helper)
{
	const struct helper_choice rest = { CART_READ, .len = helper->plan.remaining };

	if (choice_is_receiver(helper))
		return false;
	if (!helper->plan.by_checker || helper->cart->method != XPLORER_METHOD_AUTO)
		return true;
	if (checker_is_usable(helper))
		return false;
	return by_helper_ns(helper, &rest) <= by_second_look_ns(helper, &rest);
}

/* How many of @bytes are in cells that repeat one word. */
static uint32_t count_run_bytes(const uint8_t *bytes, uint32_t len)
{
	uint32_t count = 0;

	for (uint32_t at = 0; at + HELPER_RUN_CELL <= len; at += HELPER_RUN_CELL)
		if (!memcmp(bytes + at, bytes + at + 4, HELPER_RUN_CELL - 4))
			count += HELPER_RUN_CELL;
	return count;
}

/*
 * A read has brought @bytes. It changes its way once it has lost the time of a visit to the other
 * one, if the rest would lose as much again.
 */
void choice_note_read(struct helper *helper, const uint8_t *bytes, uint32_t len)
{
	struct transfer_plan *plan = &helper->plan;
	int64_t loss_ns, visit_ns;
	uint64_t runs;

	plan->remaining -= MIN(plan->remaining, len);
	if (!plan->remaining || !checker_is_usable(helper))
		return;

	runs = count_run_bytes(bytes, len);
	loss_ns = (int64_t)(helper_read_ns(helper, len - runs) + runs * RUN_NS) -
		  (int64_t)checker_read_ns(helper, len);
	if (plan->by_checker)
		loss_ns = -loss_ns;
	plan->lost_ns = MAX(plan->lost_ns + loss_ns, 0);

	visit_ns = (int64_t)helper_visit_ns(helper);
	if (plan->lost_ns < visit_ns || loss_ns * (int64_t)plan->remaining / len < visit_ns)
		return;
	plan->by_checker = !plan->by_checker;
	plan->lost_ns = 0;
}
