// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How fast to go. Each direction has a speed level. From the fastest, these are streams with ever
 * longer pauses, the acknowledged form, and that form with time for the lines to settle.
 * Calibration finds the first level with margin. Failures then shrink the block, and at the
 * smallest block they lower the speed by a level. A streamed read of more than the smallest block
 * goes in bursts, if those pass a calibration of their own. On a port that can follow it, a pushed
 * read takes their place.
 */
#include "daemon/base/log.h"
#include "daemon/cart/adapter/exchange.h"
#include "daemon/cart/helper/inside.h"

static const uint32_t stream_pauses_ns[] = { 0, 100, 250, 500, 850 };

enum level {
	LEVEL_ACKNOWLEDGED = ARRAY_SIZE(stream_pauses_ns),
	LEVEL_SETTLED
};

#define USUAL_ACCESS_NS 1000
#define EXCHANGE_NS	(9 * USUAL_ACCESS_NS) /* of a byte, over a PPA */
#define EXCHANGE_TX_NS	(4 * USUAL_ACCESS_NS) /* the same, with its reply unread */

/* Without keyed writes, the symbols go to the console's loop for acknowledged ones. */
#define MIN_GROUPED_NS 1800
/* A streamed read without bursts: from an edge to its nibble, and from one edge to the next. */
#define MIN_ANSWER_NS 1075
#define MIN_NIBBLE_NS 1800

#define MIN_SETTLE_NS 500
#define MAX_SETTLE_NS 64000

/* So few bytes take less time than calibrating. */
#define FEW_BYTES	    256
#define FEW_BYTES_IN_BURSTS 2048

static struct speed first_speed(const struct port *port, bool writes)
{
	enum xplorer_cycle_type stream = XPLORER_CYCLE_STREAM_RX;
	struct speed speed = { .writes = writes, .block = MAX_BLOCK };

	if (writes)
		stream = XPLORER_CYCLE_STREAM_TX;
	if (port_exchanges(port) || !port_has_cycle(port, stream))
		speed.level = LEVEL_ACKNOWLEDGED;

	/* A PPA has one stream: a write whose replies stay unread. */
	if (writes && exchange_can_skip_replies(port))
		speed.level = LEVEL_ACKNOWLEDGED - 1;
	return speed;
}

/* The timing of the bursts is the port's and the console's, so it outlasts an upload. */
void speed_reset(struct helper *helper)
{
	helper->reading = first_speed(helper->cart->port, false);
	helper->writing = first_speed(helper->cart->port, true);
	if (helper->bursts.state != BURSTS_ON)
		helper->bursts.state = BURSTS_UNTRIED;
	if (!helper->push.calibrated)
		helper->push = (struct push){ .delay = 0 };
	helper->settle_ns = MIN_SETTLE_NS;
	helper->scan_size = MAX_BLOCK;
	helper->failures = 0;
}

int speed_measure_port(struct helper *helper)
{
	struct cart *cart = helper->cart;

	if (!port_exchanges(cart->port))
		return port_get_access_ns(cart->port, &helper->access_ns, &cart->fault);

	helper->access_ns = USUAL_ACCESS_NS;
	return 0;
}

static uint32_t pause_for(uint32_t needed_ns, uint32_t accesses_ns)
{
	return needed_ns - MIN(accesses_ns, needed_ns);
}

uint32_t speed_min_pause_ns(const struct helper *helper)
{
	return pause_for(MIN_SYMBOL_NS, helper->access_ns);
}

static struct form stream_form(const struct helper *helper, bool writes, unsigned int level)
{
	const uint32_t access_ns = helper->access_ns;
	struct form form = { .stream = true, .pause_ns = stream_pauses_ns[level] };

	if (writes && !port_has_cycle(helper->cart->port, XPLORER_CYCLE_KEYED_TX)) {
		form.stream = false;
		form.grouped = true;
		form.pause_ns += pause_for(MIN_GROUPED_NS, access_ns);
		form.byte_ns = (access_ns + form.pause_ns) * 8 / XPLORER_GROUP_BYTES;
	} else if (writes) {
		form.pause_ns += speed_min_pause_ns(helper);
		form.byte_ns = access_ns + form.pause_ns;
	} else {
		form.pause_ns += MAX(pause_for(MIN_ANSWER_NS, access_ns),
				     pause_for(MIN_NIBBLE_NS, 2 * access_ns));
		form.byte_ns = 2 * (2 * access_ns + form.pause_ns);
	}
	return form;
}

static struct form form_of(const struct helper *helper, bool writes, unsigned int level)
{
	uint32_t part_ns = 2 * helper->access_ns + speed_min_pause_ns(helper);
	struct form form = { .stream = false };

	if (level < LEVEL_ACKNOWLEDGED && port_exchanges(helper->cart->port))
		return (struct form){ .stream = true, .byte_ns = EXCHANGE_TX_NS };
	if (level < LEVEL_ACKNOWLEDGED)
		return stream_form(helper, writes, level);

	if (level == LEVEL_SETTLED) {
		form.pause_ns = helper->settle_ns;
		part_ns += helper->access_ns + form.pause_ns;
		if (writes)
			part_ns += form.pause_ns;
	}

	if (port_exchanges(helper->cart->port))
		form.byte_ns = EXCHANGE_NS;
	else if (writes)
		form.byte_ns = part_ns * 8 / XPLORER_GROUP_BYTES;
	else
		form.byte_ns = part_ns * 3;
	return form;
}

/* What a byte costs at the fastest level that the port has. */
uint32_t speed_best_ns(const struct helper *helper, bool writes)
{
	return form_of(helper, writes, first_speed(helper->cart->port, writes).level).byte_ns;
}

static unsigned int level_in_use(const struct helper *helper, const struct speed *speed)
{
	if (speed->calibrated && !helper->cart->acknowledged)
		return speed->level;
	return MAX(speed->level, LEVEL_ACKNOWLEDGED);
}

static struct form form_without_bursts(const struct helper *helper, const struct speed *speed)
{
	return form_of(helper, speed->writes, level_in_use(helper, speed));
}

static bool may_burst(const struct helper *helper, const struct speed *speed)
{
	return !speed->writes && level_in_use(helper, speed) < LEVEL_ACKNOWLEDGED;
}

/* The form of a long block. */
struct form speed_form(const struct helper *helper, const struct speed *speed)
{
	if (may_burst(helper, speed) && push_is_ready(helper))
		return push_form(helper);
	if (may_burst(helper, speed) && helper->bursts.state == BURSTS_ON)
		return bursts_form(helper, &helper->bursts);
	return form_without_bursts(helper, speed);
}

bool helper_has_streamed(const struct helper *helper, uint32_t *pause_ns)
{
	const struct form form = form_without_bursts(helper, &helper->writing);

	*pause_ns = form.pause_ns;
	return form.stream;
}

/* The most bytes to move in a turn of which @spent_ns are gone. */
uint32_t speed_block(const struct helper *helper, const struct speed *speed, uint32_t spent_ns)
{
	const uint32_t fit = (TURN_NS - spent_ns) / speed_form(helper, speed).byte_ns;
	uint32_t block = speed->block;

	if (!helper->owns_console)
		block = MIN(block, fit);
	return MAX(block - block % MIN_BLOCK, MIN_BLOCK);
}

static void settle_longer(struct helper *helper)
{
	helper->settle_ns = MIN(2 * helper->settle_ns, MAX_SETTLE_NS);
}

/* A request that goes unheard once has mostly met a helper that had timed out and left. */
int speed_recover_unheard(struct helper *helper, int err)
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
	const struct form plain = form_without_bursts(helper, speed);
	uint32_t len = request->reply_len;
	int err;

	if (request->data)
		len = request->len;

	/*
	 * Bursts read their first bytes twice, so I/O ports, which come in short blocks, get none.
	 */
	request->form = plain;
	if (request->action == HELPER_READ && len > MIN_BLOCK)
		request->form = speed_form(helper, speed);
	/* A port follows the clock for pairs of bytes. */
	if (request->form.pushed && len % 2)
		request->form = plain;

	err = request_run(helper, request);
	if (err && !request->accepted)
		return speed_recover_unheard(helper, err);

	if (request->form.pushed)
		push_account(&helper->push, err);
	if (request->form.burst_bytes) {
		int64_t saved_ns = 0;

		if (!err)
			saved_ns = (int64_t)len * plain.byte_ns;
		bursts_account(&helper->bursts, saved_ns - (int64_t)len * request->form.byte_ns);
	}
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

static void log_stream(const struct helper *helper, const struct speed *speed,
		       const struct form *form)
{
	const char *what = "reads go as a stream";

	if (speed->writes && form->stream)
		what = "writes go as a keyed stream";
	else if (speed->writes)
		what = "writes go as a stream";
	log_line(LOG_INFO, port_name(helper->cart->port), "%s, with a pause of %u ns", what,
		 form->pause_ns);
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
		return speed_recover_unheard(helper, err);

	speed->calibrated = !err;
	if (speed->calibrated)
		log_stream(helper, speed, &request.form);
	if (err == XPLORER_ERR_TIMEOUT || err == XPLORER_ERR_DAMAGED)
		speed->level++;
	else if (err)
		return err;
	return CART_AGAIN;
}

/* Returns 0 if the helper waits for @len bytes, CART_AGAIN if it came closer, or an error. */
int speed_get_ready(struct helper *helper, struct speed *speed, uint32_t len)
{
	int err;

	err = speed_measure_port(helper);
	if (err)
		return err;

	err = helper_enter(helper);
	if (err)
		return err;

	if (speed->level >= LEVEL_ACKNOWLEDGED || len <= FEW_BYTES || helper->cart->acknowledged)
		return 0;
	if (!speed->calibrated)
		return calibrate(helper, speed);
	if (may_burst(helper, speed) && push_is_loaded(helper))
		return push_calibrate(helper);
	if (may_burst(helper, speed) && len >= FEW_BYTES_IN_BURSTS)
		return bursts_calibrate(helper);
	return 0;
}
