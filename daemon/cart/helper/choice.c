// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whether a transfer is faster by helper, reckoned from the port's measured speed. It assumes the
 * worst for the helper: bytes that do not pack, and borrowed RAM that is in use.
 */
#include "daemon/cart/helper/inside.h"

/* The firmware answers so long after a change on the lines. */
#define FIRMWARE_NS 600

/* Below these sizes the helper wins on no port. A run borrows nothing. */
#define MIN_TRANSFER KIB(8)
#define MIN_PROGRAM  KIB(4)

/* Calibration, in symbols of a stream. */
#define WRITE_CALIBRATION  1000
#define READ_CALIBRATION   2000
#define BURSTS_CALIBRATION 5000

/* The requests add about this much to the helper's time. */
#define REQUESTS_PERCENT 4
/* It may lose by this much on such bytes, since it wins by far on most others. */
#define TOLERANCE_PERCENT 3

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

static uint64_t rx_faster_ns(const struct helper *helper)
{
	return 2 * ((uint64_t)helper->access_ns + MAX(helper->access_ns, FIRMWARE_NS));
}

/* The borrowed RAM is read twice, written back, and read again. */
static uint64_t visit_ns(const struct helper *helper)
{
	const uint32_t image = *helper->transport->image_size;
	const uint32_t borrowed = HELPER_BASE + image - HELPER_AREA;

	return (borrowed + image) * tx_ns(helper) +
	       (3 * borrowed + HELPER_UNCHECKED_SIZE) * rx_fast_ns(helper);
}

static uint64_t bytes_ns(const struct helper *helper, const struct helper_choice *choice)
{
	const uint64_t symbol_ns = helper->access_ns + speed_min_pause_ns(helper);
	const uint32_t burst_bytes = bursts_max_bytes(helper);

	if (choice->access == CART_WRITE)
		return WRITE_CALIBRATION * symbol_ns + choice->len * speed_best_ns(helper, true);
	if (choice->flags & XPLORER_READ_CHANGED)
		return READ_CALIBRATION * symbol_ns + choice->len * 2 * HASH_NS;
	if (burst_bytes)
		return (READ_CALIBRATION + BURSTS_CALIBRATION) * symbol_ns +
		       choice->len * bursts_byte_ns(helper, burst_bytes);
	return READ_CALIBRATION * symbol_ns + choice->len * speed_best_ns(helper, false);
}

/* What the firmware has moved is read once more, for the second look. */
static uint64_t firmware_ns(const struct helper *helper, const struct helper_choice *choice)
{
	if (choice->access == CART_WRITE)
		return choice->len * (tx_ns(helper) + rx_fast_ns(helper));
	if (choice->has_rx_faster)
		return choice->len * 2 * rx_faster_ns(helper);
	return choice->len * 2 * rx_fast_ns(helper);
}

bool helper_may_be_faster(enum cart_access access, uint64_t len)
{
	return len >= (access == CART_LOAD ? MIN_PROGRAM : MIN_TRANSFER);
}

int helper_is_faster(struct helper *helper, const struct helper_choice *choice, bool *faster)
{
	uint64_t ns;
	int err;

	err = speed_measure_port(helper);
	if (err)
		return err;

	ns = visit_ns(helper) + bytes_ns(helper, choice) / 100 * (100 + REQUESTS_PERCENT);
	*faster = ns <= firmware_ns(helper, choice) / 100 * (100 + TOLERANCE_PERCENT);
	return 0;
}
