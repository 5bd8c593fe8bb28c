// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How fast to go. Each direction has a rung on a ladder: streams with ever longer pauses, the
 * acknowledged form, and that form with time for the lines to settle. Calibration finds the first
 * rung with margin. Failures then shrink the block, and when it is smallest they cost a rung.
 */
#include "daemon/cart/helper/inside.h"

static const uint32_t stream_pauses_ns[] = { 0, 100, 250, 500, 850 };

enum rung {
	RUNG_ACKNOWLEDGED = ARRAY_SIZE(stream_pauses_ns),
	RUNG_SETTLED
};

#define ACCESS_NS   1000
#define EXCHANGE_NS (9 * ACCESS_NS) /* of a byte, over a PPA */

#define MIN_SETTLE_NS 500
#define MAX_SETTLE_NS 64000

/* So few bytes take less time than calibrating. */
#define FEW_BYTES 256

void pace_reset(struct helper *helper)
{
	const unsigned int rung = port_exchanges(helper->cart->port) ? RUNG_ACKNOWLEDGED : 0;

	helper->reading = (struct pace){ .rung = rung, .block = MAX_BLOCK };
	helper->writing = (struct pace){ .rung = rung, .block = MAX_BLOCK, .writes = true };
	helper->settle_ns = MIN_SETTLE_NS;
	helper->survey_size = MAX_BLOCK;
	helper->failures = 0;
}

static struct form form_of(const struct helper *helper, bool writes, unsigned int rung)
{
	struct form form = { .stream = rung < RUNG_ACKNOWLEDGED };
	uint32_t part_ns = 2 * ACCESS_NS;

	if (form.stream) {
		form.pause_ns = stream_pauses_ns[rung];
		part_ns = (writes ? 1 : 2) * ACCESS_NS + form.pause_ns;
	} else if (rung == RUNG_SETTLED) {
		form.pause_ns = helper->settle_ns;
		part_ns = 3 * ACCESS_NS + (writes ? 2 : 1) * form.pause_ns;
	}

	if (port_exchanges(helper->cart->port))
		form.byte_ns = EXCHANGE_NS;
	else if (writes)
		form.byte_ns = part_ns * 8 / XPLORER_GROUP_BYTES + (form.stream ? CRC_NS : 0);
	else
		form.byte_ns = part_ns * (form.stream ? 2 : 3);
	return form;
}

static unsigned int rung_in_use(const struct helper *helper, const struct pace *pace)
{
	if (pace->calibrated && !helper->cart->acknowledged)
		return pace->rung;
	return MAX(pace->rung, RUNG_ACKNOWLEDGED);
}

struct form pace_form(const struct helper *helper, const struct pace *pace)
{
	return form_of(helper, pace->writes, rung_in_use(helper, pace));
}

/* The most bytes to move in a turn of which @spent_ns are gone. */
uint32_t pace_block(const struct helper *helper, const struct pace *pace, uint32_t spent_ns)
{
	const uint32_t fit = (TURN_NS - spent_ns) / pace_form(helper, pace).byte_ns;
	const uint32_t block = helper->owner ? pace->block : MIN(pace->block, fit);

	return MAX(block - block % MIN_BLOCK, MIN_BLOCK);
}

static void settle_longer(struct helper *helper)
{
	helper->settle_ns = MIN(2 * helper->settle_ns, MAX_SETTLE_NS);
}

/* A request that goes unheard once has mostly met a helper that was tired of waiting. */
static int recover_unheard(struct helper *helper, int err)
{
	if (helper->failures >= 2)
		settle_longer(helper);
	return presence_recover(helper, err);
}

static void slow_down(struct helper *helper, struct pace *pace, uint32_t len)
{
	const unsigned int rung = rung_in_use(helper, pace);

	pace->block = MAX(MIN(pace->block, len) / 2, MIN_BLOCK);
	if (len > MIN_BLOCK || !helper->failures)
		return;

	if (rung == RUNG_SETTLED)
		settle_longer(helper);
	pace->rung = MIN(rung + 1, RUNG_SETTLED);
}

/* Runs @request in the present form: 0, CART_AGAIN if it is worth another try, or an error. */
int pace_run(struct helper *helper, struct pace *pace, struct request *request)
{
	const uint32_t len = request->data ? request->len : request->reply_len;
	int err;

	request->form = pace_form(helper, pace);
	err = request_run(helper, request);
	if (err && !request->accepted)
		return recover_unheard(helper, err);
	if (err) {
		slow_down(helper, pace, len);
		return presence_recover(helper, err);
	}

	/* A survey says little about the blocks that follow it. */
	if (request->action == HELPER_READ || request->action == HELPER_WRITE) {
		helper->failures = 0;
		pace->block = MIN(pace->block + len / 4, MAX_BLOCK);
	}
	return 0;
}

/* Tries one rung on a console that is slowed down: it reads its image, or fills its buffer. */
static int calibrate(struct helper *helper, struct pace *pace)
{
	uint8_t bytes[2 * HELPER_BUFFER_SIZE];
	struct request request = { .form = form_of(helper, pace->writes, pace->rung),
				   .handicap = true };
	int err;

	if (pace->writes) {
		request.action = HELPER_WRITE;
		request.address = HELPER_BUFFER;
		request.len = HELPER_BUFFER_SIZE;
		request.data = helper->carrier->image;
	} else {
		request.action = HELPER_READ;
		request.address = HELPER_BASE;
		request.len = request.reply_len = sizeof(bytes);
		request.reply = bytes;
	}

	err = request_run(helper, &request);
	if (err && !request.accepted)
		return recover_unheard(helper, err);

	pace->calibrated = !err;
	if (err != XPLORER_ERR_TIMEOUT && err != XPLORER_ERR_DAMAGED)
		return err ? err : CART_AGAIN;
	pace->rung++;
	return CART_AGAIN;
}

/* Returns 0 if the helper waits for @len bytes, CART_AGAIN if it came closer, or an error. */
int pace_get_ready(struct helper *helper, struct pace *pace, uint32_t len)
{
	const int ret = presence_enter(helper);

	if (ret || pace->calibrated || pace->rung >= RUNG_ACKNOWLEDGED || len <= FEW_BYTES ||
	    helper->cart->acknowledged)
		return ret;
	return calibrate(helper, pace);
}
