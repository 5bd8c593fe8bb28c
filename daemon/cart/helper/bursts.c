// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Timing the console's bursts to the PC's reads, and giving bursts up where they do not pay.
 *
 * The port's speed and the console's cycles only tell where to look. The console's period is tried
 * from too short to too long, and the middle of those that pass is taken. Where a test is dear, the
 * expected period and the two below it are tried first. A longer one is sooner late for an edge.
 */
#include "daemon/base/log.h"
#include "daemon/cart/helper/inside.h"

/* The search goes this far to either side of the expected period. */
#define SEARCH_STEPS 8
#define MIN_PASSES   3 /* in a row, so that the middle one has margin */

/* A single byte cannot drift, so its period may be a third off. Its search takes long steps. */
#define SINGLE_BYTE_STEP_DIVISOR 12

/* Retries may lose this much more time than the bursts before them have saved. */
#define MAX_CREDIT_NS ((int64_t)(60 * NS_PER_MS))

const struct burst_loop helper_burst_loop = {
	.min_symbol_ns = MIN_SYMBOL_NS,
	.min_lead = HELPER_BURST_MIN_LEAD,
	.min_period = HELPER_BURST_MIN_PERIOD,
	.step_divisor = 64,
	.min_bytes = 2,
};

static uint32_t read_period_ns(const struct helper *helper, const struct burst_loop *loop)
{
	return MAX(helper->access_ns, loop->min_symbol_ns);
}

/*
 * As many as are read before the port has to turn its interrupts on again. Of a single byte only
 * the first read is timed.
 */
uint32_t bursts_max_bytes(const struct helper *helper, const struct burst_loop *loop)
{
	const uint32_t accesses = XPLORER_MAX_MASKED_NS / read_period_ns(helper, loop);
	uint32_t bytes;

	if (accesses < 2 || !port_has_cycle(helper->cart->port, XPLORER_CYCLE_BURST_RX))
		return 0;

	bytes = MAX((accesses - 1) / 2, 1);
	bytes = MIN(bytes, XPLORER_MAX_BURST_BYTES);
	while (loop->is_aligned && bytes & (bytes - 1))
		bytes--;
	if (bytes < loop->min_bytes)
		return 0;
	return bytes;
}

uint32_t bursts_byte_ns(const struct helper *helper, const struct burst_loop *loop, uint32_t bytes)
{
	return read_period_ns(helper, loop) * (2 * bytes + 1) / bytes;
}

/* What the console waits beyond @min_cycles, so that it takes @units. */
static uint32_t wait_for(int32_t units, int32_t min_cycles)
{
	return MAX(units - min_cycles * HELPER_BURST_UNITS, 0);
}

static int32_t step_divisor(const struct bursts *bursts)
{
	if (bursts->bytes == 1)
		return SINGLE_BYTE_STEP_DIVISOR;
	return bursts->loop->step_divisor;
}

struct form bursts_form(const struct helper *helper, const struct bursts *bursts)
{
	const struct burst_loop *loop = bursts->loop;
	const uint32_t period_ns = read_period_ns(helper, loop);
	const int32_t expected = (int32_t)(period_ns * CONSOLE_HZ * HELPER_BURST_UNITS / NS_PER_S);
	const int32_t period = expected + expected * bursts->step / step_divisor(bursts);

	/* The second nibble is due halfway between the first read and the second. */
	return (struct form){
		.stream = true,
		.pause_ns = period_ns - helper->access_ns,
		.byte_ns = bursts_byte_ns(helper, loop, bursts->bytes),
		.burst_bytes = bursts->bytes,
		.burst_times = wait_for(period * 3 / 2, loop->min_lead) << 16 |
			       wait_for(period, loop->min_period),
	};
}

static void begin_search(struct bursts *bursts, uint32_t bytes)
{
	*bursts = (struct bursts){ BURSTS_SEARCHING, bursts->loop, bytes, .step = -SEARCH_STEPS };
	if (bytes < bursts->loop->min_bytes)
		bursts->state = BURSTS_OFF;
}

/* Whether a test in bursts_form() is due. The first call begins the search. */
bool bursts_are_searching(const struct helper *helper, struct bursts *bursts,
			  const struct burst_loop *loop)
{
	if (bursts->state != BURSTS_UNTRIED)
		return bursts->state == BURSTS_SEARCHING || bursts->state == BURSTS_TRYING_EXPECTED;

	bursts->loop = loop;
	begin_search(bursts, bursts_max_bytes(helper, loop));
	if (bursts->state == BURSTS_OFF)
		return false;

	if (loop->is_dear_to_test) {
		bursts->state = BURSTS_TRYING_EXPECTED;
		bursts->step = 1 - MIN_PASSES;
	}
	return true;
}

/* The step before the present one was the last to pass. */
static void end_search(struct bursts *bursts)
{
	bursts->step -= 1 + bursts->passes / 2;
	bursts->state = BURSTS_ON;
	bursts->credit_ns = MAX_CREDIT_NS;
}

/*
 * A longer burst drifts further, so half the size is tried if no period passes. A console that is
 * far too slow misses an edge, and longer periods would be no better.
 */
void bursts_note_test(struct bursts *bursts, int err)
{
	const bool is_brief = bursts->state == BURSTS_TRYING_EXPECTED;

	if (!err) {
		bursts->passes++;
		bursts->step++;
		if ((is_brief || bursts->step > SEARCH_STEPS) && bursts->passes >= MIN_PASSES)
			end_search(bursts);
	} else if (is_brief) {
		begin_search(bursts, bursts->bytes);
	} else if (bursts->passes >= MIN_PASSES) {
		end_search(bursts);
	} else if (err == XPLORER_ERR_TIMEOUT || bursts->step >= SEARCH_STEPS) {
		begin_search(bursts, bursts->bytes / 2);
	} else {
		bursts->passes = 0;
		bursts->step++;
	}
}

/* Takes the next step of the helper's search: CART_AGAIN, or 0 if there was none left. */
int bursts_calibrate(struct helper *helper)
{
	struct bursts *bursts = &helper->bursts;
	uint8_t bytes[BURSTS_TEST_SIZE];
	struct request request = { HELPER_READ, HELPER_BASE, sizeof(bytes), .reply = bytes,
				   .reply_len = sizeof(bytes) };
	int err;

	if (!bursts_are_searching(helper, bursts, &helper_burst_loop))
		return 0;

	request.form = bursts_form(helper, bursts);
	err = request_run(helper, &request);
	if (err && !request.accepted)
		return speed_recover_unheard(helper, err);
	if (err && err != XPLORER_ERR_TIMEOUT && err != XPLORER_ERR_DAMAGED)
		return err;

	bursts_note_test(bursts, err);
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
