// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Timing the console's bursts to the PC's reads, and giving bursts up where they do not pay.
 *
 * The port's speed and the console's cycles only tell where to look. The console's period is tried
 * from too short to too long, and the middle of those that pass is taken.
 */
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"

/* The search goes this far to either side of the expected period, in steps of this part of it. */
#define SEARCH_STEPS 8
#define STEP_DIVISOR 64
#define MIN_PASSES   3 /* in a row, so that the middle one has margin */
#define TEST_SIZE    64

/* A longer burst drifts further, so half the size is tried if one fails. */
#define MIN_BURST_BYTES 2

/* Retries may lose this much more time than the bursts before them have saved. */
#define MAX_CREDIT_NS ((int64_t)(60 * NS_PER_MS))

static uint32_t read_period_ns(const struct helper *helper)
{
	return helper->access_ns + speed_min_pause_ns(helper);
}

/* As many as are read before the port has to turn its interrupts on again. */
uint32_t bursts_max_bytes(const struct helper *helper)
{
	const uint32_t accesses = XPLORER_MAX_MASKED_NS / read_period_ns(helper);

	if (accesses < 2 * MIN_BURST_BYTES + 1 ||
	    !port_has_cycle(helper->cart->port, XPLORER_CYCLE_BURST_RX))
		return 0;
	return MIN((accesses - 1) / 2, XPLORER_MAX_BURST_BYTES);
}

uint32_t bursts_byte_ns(const struct helper *helper, uint32_t bytes)
{
	return read_period_ns(helper) * (2 * bytes + 1) / bytes;
}

/* What the console waits beyond @min_cycles, so that it takes @units. */
static uint32_t wait_for(int32_t units, int32_t min_cycles)
{
	return MAX(units - min_cycles * HELPER_BURST_UNITS, 0);
}

struct form bursts_form(const struct helper *helper)
{
	const struct bursts *bursts = &helper->bursts;
	const int32_t expected =
		(int32_t)(read_period_ns(helper) * CONSOLE_HZ * HELPER_BURST_UNITS / NS_PER_S);
	const int32_t period = expected + expected * bursts->step / STEP_DIVISOR;

	/* The second nibble is due halfway between the first read and the second. */
	return (struct form){
		.stream = true,
		.pause_ns = speed_min_pause_ns(helper),
		.byte_ns = bursts_byte_ns(helper, bursts->bytes),
		.burst_bytes = bursts->bytes,
		.burst_times = wait_for(period * 3 / 2, HELPER_BURST_MIN_LEAD) << 16 |
			       wait_for(period, HELPER_BURST_MIN_PERIOD),
	};
}

static void begin_search(struct bursts *bursts, uint32_t bytes)
{
	*bursts = (struct bursts){ BURSTS_SEARCHING, bytes, .step = -SEARCH_STEPS };
	if (bytes < MIN_BURST_BYTES)
		bursts->state = BURSTS_OFF;
}

/* The step before the present one was the last to pass. */
static void end_search(struct bursts *bursts)
{
	bursts->step -= 1 + bursts->passes / 2;
	bursts->state = BURSTS_ON;
	bursts->credit_ns = MAX_CREDIT_NS;
}

/* A console that is far too slow misses an edge, and longer periods would be no better. */
static void note_test(struct bursts *bursts, int err)
{
	if (!err) {
		bursts->passes++;
		bursts->step++;
		if (bursts->step > SEARCH_STEPS && bursts->passes >= MIN_PASSES)
			end_search(bursts);
	} else if (bursts->passes >= MIN_PASSES) {
		end_search(bursts);
	} else if (err == XPLORER_ERR_TIMEOUT || bursts->step >= SEARCH_STEPS) {
		begin_search(bursts, bursts->bytes / 2);
	} else {
		bursts->passes = 0;
		bursts->step++;
	}
}

/* Takes the next step of the search: CART_AGAIN, or 0 if there was none left. */
int bursts_calibrate(struct helper *helper)
{
	struct bursts *bursts = &helper->bursts;
	uint8_t bytes[TEST_SIZE];
	struct request request = { HELPER_READ, HELPER_BASE, TEST_SIZE, .reply = bytes,
				   .reply_len = TEST_SIZE };
	int err;

	if (bursts->state == BURSTS_UNTRIED)
		begin_search(bursts, bursts_max_bytes(helper));
	if (bursts->state != BURSTS_SEARCHING)
		return 0;

	request.form = bursts_form(helper);
	err = request_run(helper, &request);
	if (err && !request.accepted)
		return speed_recover_unheard(helper, err);
	if (err && err != XPLORER_ERR_TIMEOUT && err != XPLORER_ERR_DAMAGED)
		return err;

	note_test(bursts, err);
	if (bursts->state == BURSTS_ON)
		log_line(LOG_INFO, port_name(helper->cart->port), "reads go in bursts of %u bytes",
			 bursts->bytes);
	return CART_AGAIN;
}

/* A block in bursts has saved @ns, or lost it if that is negative. */
void bursts_account(struct bursts *bursts, int64_t ns)
{
	bursts->credit_ns = MIN(bursts->credit_ns + ns, MAX_CREDIT_NS);
	if (bursts->credit_ns < 0)
		bursts->state = BURSTS_OFF;
}
