// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How fast to go. Each direction has a speed level. From the fastest, these are streams with ever
 * longer pauses, the acknowledged form, and that form with time for the lines to settle.
 * Calibration finds the first level with margin. Failures then shrink the block, and at the
 * smallest block they lower the speed by a level.
 */
#include "daemon/cart/helper/inside.h"

static const uint32_t stream_pauses_ns[] = { 0, 100, 250, 500, 850 };

enum level {
	LEVEL_ACKNOWLEDGED = ARRAY_SIZE(stream_pauses_ns),
	LEVEL_SETTLED
};

#define ACCESS_NS   1000
#define EXCHANGE_NS (9 * ACCESS_NS) /* of a byte, over a PPA */

#define MIN_SETTLE_NS 500
#define MAX_SETTLE_NS 64000

/* So few bytes take less time than calibrating. */
#define FEW_BYTES 256

void speed_reset(struct helper *helper)
{
	const unsigned int level = port_exchanges(helper->cart->port) ? LEVEL_ACKNOWLEDGED : 0;

	helper->reading = (struct speed){ .level = level, .block = MAX_BLOCK };
	helper->writing = (struct speed){ .level = level, .block = MAX_BLOCK, .writes = true };
	helper->settle_ns = MIN_SETTLE_NS;
	helper->scan_size = MAX_BLOCK;
	helper->failures = 0;
}

static struct form form_of(const struct helper *helper, bool writes, unsigned int level)
{
	struct form form = { .stream = level < LEVEL_ACKNOWLEDGED };
	uint32_t part_ns = 2 * ACCESS_NS;

	if (form.stream) {
		form.pause_ns = stream_pauses_ns[level];
		part_ns = (writes ? 1 : 2) * ACCESS_NS + form.pause_ns;
	} else if (level == LEVEL_SETTLED) {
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

static unsigned int level_in_use(const struct helper *helper, const struct speed *speed)
{
	if (speed->calibrated && !helper->cart->acknowledged)
		return speed->level;
	return MAX(speed->level, LEVEL_ACKNOWLEDGED);
}

struct form speed_form(const struct helper *helper, const struct speed *speed)
{
	return form_of(helper, speed->writes, level_in_use(helper, speed));
}

/* The most bytes to move in a turn of which @spent_ns are gone. */
uint32_t speed_block(const struct helper *helper, const struct speed *speed, uint32_t spent_ns)
{
	const uint32_t fit = (TURN_NS - spent_ns) / speed_form(helper, speed).byte_ns;
	const uint32_t block = helper->owns_console ? speed->block : MIN(speed->block, fit);

	return MAX(block - block % MIN_BLOCK, MIN_BLOCK);
}

static void settle_longer(struct helper *helper)
{
	helper->settle_ns = MIN(2 * helper->settle_ns, MAX_SETTLE_NS);
}

/* A request that goes unheard once has mostly met a helper that had timed out and left. */
static int recover_unheard(struct helper *helper, int err)
{
	if (helper->failures >= 2)
		settle_longer(helper);
	return helper_retry(helper, err);
}

static void slow_down(struct helper *helper, struct speed *speed, uint32_t len)
{
	const unsigned int level = level_in_use(helper, speed);

	speed->block = MAX(MIN(speed->block, len) / 2, MIN_BLOCK);
	if (len > MIN_BLOCK || !helper->failures)
		return;

	if (level == LEVEL_SETTLED)
		settle_longer(helper);
	speed->level = MIN(level + 1, LEVEL_SETTLED);
}

/* Runs @request in the present form: 0, CART_AGAIN if it is worth another try, or an error. */
int speed_run(struct helper *helper, struct speed *speed, struct request *request)
{
	const uint32_t len = request->data ? request->len : request->reply_len;
	int err;

	request->form = speed_form(helper, speed);
	err = request_run(helper, request);
	if (err && !request->accepted)
		return recover_unheard(helper, err);
	if (err) {
		slow_down(helper, speed, len);
		return helper_retry(helper, err);
	}

	/* A scan says little about the blocks that follow it. */
	if (request->action == HELPER_READ || request->action == HELPER_WRITE) {
		helper->failures = 0;
		speed->block = MIN(speed->block + len / 4, MAX_BLOCK);
	}
	return 0;
}

/* Tries one level on a console that is slowed down: it reads its image, or fills its buffer. */
static int calibrate(struct helper *helper, struct speed *speed)
{
	uint8_t bytes[2 * HELPER_BUFFER_SIZE];
	struct request request = { .form = form_of(helper, speed->writes, speed->level),
				   .handicap = true };
	int err;

	if (speed->writes) {
		request.action = HELPER_WRITE;
		request.address = HELPER_BUFFER;
		request.len = HELPER_BUFFER_SIZE;
		request.data = helper->transport->image;
	} else {
		request.action = HELPER_READ;
		request.address = HELPER_BASE;
		request.len = sizeof(bytes);
		request.reply_len = sizeof(bytes);
		request.reply = bytes;
	}

	err = request_run(helper, &request);
	if (err && !request.accepted)
		return recover_unheard(helper, err);

	speed->calibrated = !err;
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED)
		speed->level++;
	else if (err)
		return err;
	return CART_AGAIN;
}

/* Returns 0 if the helper waits for @len bytes, CART_AGAIN if it came closer, or an error. */
int speed_get_ready(struct helper *helper, struct speed *speed, uint32_t len)
{
	const int ret = helper_enter(helper);

	if (ret || speed->calibrated || speed->level >= LEVEL_ACKNOWLEDGED || len <= FEW_BYTES ||
	    helper->cart->acknowledged)
		return ret;
	return calibrate(helper, speed);
}
