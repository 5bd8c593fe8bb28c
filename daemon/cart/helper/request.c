// SPDX-License-Identifier: GPL-2.0-or-later
/* One request to the helper: one batch of cycles, or bytes through an adapter. */
#include "console/hardware.h"
#include "console/push/protocol.h"
#include "console/resident/stub-datel.h"
#include "daemon/cart/adapter/exchange.h"
#include "daemon/cart/helper/inside.h"

#include <endian.h>
#include <stddef.h>
#include <zlib.h>

/* The helper works for up to 20 ms. */
#define WORK_US 100000

/* With less time to settle than this, the console's own second look at the lines will do. */
#define OWN_SETTLE_NS 500

/* With /ACK low, so that lines which float say nothing. */
static struct xplorer_cycle await_status(uint8_t status, uint32_t timeout_us)
{
	return cycle_wait(XPLORER_PIN_ACK | status, status, timeout_us);
}

static void add(struct request_batch *batch, struct xplorer_cycle cycle)
{
	batch->cycles[batch->count++] = cycle;
}

static void add_bytes(struct request_batch *batch, enum xplorer_cycle_type type, const void *bytes,
		      uint32_t len, uint32_t arg)
{
	struct xplorer_cycle cycle = cycle_on(type, (void *)bytes, len, EDGE_US);

	cycle.arg = arg;
	if (len)
		add(batch, cycle);
}

static void add_data(struct request_batch *batch, const struct request *request,
		     uint32_t careful_ns)
{
	const struct form *form = &request->form;
	const uint32_t odd = request->len % 2;
	const uint32_t groups = request->len - request->len % XPLORER_GROUP_BYTES;

	if (form->stream) {
		add_bytes(batch, XPLORER_CYCLE_CLOCKED_TX, request->data, odd, careful_ns);
		add_bytes(batch, XPLORER_CYCLE_KEYED_TX, request->data + odd, request->len - odd,
			  form->pause_ns);
	} else if (form->grouped) {
		add_bytes(batch, XPLORER_CYCLE_STREAM_TX, request->data, groups, form->pause_ns);
		add_bytes(batch, XPLORER_CYCLE_CLOCKED_TX, request->data + groups,
			  request->len - groups, careful_ns);
	} else {
		add_bytes(batch, XPLORER_CYCLE_CLOCKED_TX, request->data, request->len,
			  form->pause_ns);
	}

	/* A helper that has missed an edge still waits for data, which shows at once. */
	add(batch, await_status(HELPER_WORKING, EDGE_US));
}

/*
 * A long wait looks at the lines ever more rarely, so it would notice the end late. A pause takes
 * nearly all of the time off it.
 */
struct xplorer_cycle helper_pause_for(uint32_t work_ns)
{
	return cycle_pause(MIN(work_ns - work_ns / 64, XPLORER_MAX_PAUSE_NS));
}

static void add_work(struct request_batch *batch, const struct request *request)
{
	if (request->work_ns)
		add(batch, helper_pause_for(request->work_ns));
	add(batch, await_status(HELPER_DONE, WORK_US));
}

static void add_reply(struct request_batch *batch, const struct request *request)
{
	const struct form *form = &request->form;
	enum xplorer_cycle_type type = XPLORER_CYCLE_CLOCKED_RX;
	uint32_t arg = form->pause_ns;

	if (form->burst_bytes) {
		type = XPLORER_CYCLE_BURST_RX;
		arg = XPLORER_BURST(form->burst_bytes, form->pause_ns);
		add_bytes(batch, type, batch->dropped, form->burst_bytes, arg);
	} else if (form->stream) {
		type = XPLORER_CYCLE_STREAM_RX;
	}
	add_bytes(batch, type, request->reply, request->reply_len, arg);
}

/* The bytes come while the helper is in the call. Its reply is their CRC. */
static void add_pushed(struct request_batch *batch, const struct request *request,
		       uint32_t settle_ns)
{
	add_bytes(batch, XPLORER_CYCLE_CLOCKED_RX, request->reply, request->reply_len,
		  request->form.pause_ns);
	add(batch, await_status(HELPER_DONE, EDGE_US));
	add_bytes(batch, XPLORER_CYCLE_CLOCKED_RX, &batch->pushed_crc, sizeof(batch->pushed_crc),
		  settle_ns);
}

static int run(struct helper *helper, struct xplorer_cycle *cycles, uint32_t count)
{
	struct cart *cart = helper->cart;
	const int err = port_run(cart->port, cycles, count, &cart->fault);

	helper->listening = !err;
	if (err != XPLORER_ERR_TIMEOUT)
		return err;
	return fail(&cart->fault, err, CUT_OFF_HINT,
		    "the console stopped answering during the transfer");
}

int request_await_greeting(struct helper *helper)
{
	uint8_t clock_low = 0;
	struct xplorer_cycle cycles[] = { cycle_data(&clock_low, 1, 0),
					  await_status(HELPER_DONE, GREETING_US) };

	/* Behind an adapter the transport has heard it. */
	helper->listening = port_exchanges(helper->cart->port);
	if (helper->listening)
		return 0;
	return run(helper, cycles, ARRAY_SIZE(cycles));
}

/* It asks with a question, which begins no request if the helper has dropped this one. */
static int exchange_status(struct cart *cart, uint8_t status)
{
	uint8_t reply;
	const int err = exchange_byte(cart, DATEL_QUESTIONS, &reply);

	if (err)
		return err;
	if (reply == status)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the console has misheard a request");
}

static int exchange_data(struct cart *cart, const struct request *request)
{
	int err;

	if (request->form.stream)
		err = exchange_skipping_replies(cart, request->data, request->len);
	else
		err = exchange_bytes(cart, request->data, NULL, request->len, NULL);
	if (err)
		return err;
	return exchange_status(cart, HELPER_WORKING);
}

static int exchange_request(struct cart *cart, struct request *request, struct request_batch *batch)
{
	uint8_t status = HELPER_WORKING;
	int err;

	request->accepted = false;
	err = exchange_bytes(cart, (const uint8_t *)&batch->head, NULL, sizeof(batch->head), NULL);
	if (err)
		return err;

	if (request->data)
		status = HELPER_READY;
	err = exchange_status(cart, status);
	if (err)
		return err;
	request->accepted = true;

	if (request->data) {
		err = exchange_data(cart, request);
		if (err)
			return err;
	}

	err = exchange_status(cart, HELPER_DONE);
	if (err)
		return err;

	err = exchange_bytes(cart, NULL, request->reply, request->reply_len, NULL);
	if (err)
		return err;
	return exchange_bytes(cart, NULL, (uint8_t *)&batch->seal, sizeof(batch->seal), NULL);
}

static struct helper_request make_head(const struct request *request, uint32_t data_crc)
{
	struct helper_request head = {
		.action = request->action,
		.wait_states = HELPER_WAIT_STATES,
		.stream = request->form.stream,
		.burst_bytes = request->form.burst_bytes,
		.address = htole32(request->address),
		.len = htole32(request->len),
	};

	if (request->handicap)
		head.wait_states = HELPER_HANDICAP_WAIT_STATES;
	if (request->form.pushed) {
		head.action = HELPER_CALL;
		head.address = htole32(ROUTINE_BASE | UNCACHED);
		head.len = htole32(sizeof(uint32_t));
		head.arguments[0] = htole32(request->address);
		head.arguments[1] = htole32(PUSH_ARGUMENT(request->len, request->form.push_delay));
	} else if (request->action == HELPER_WRITE) {
		head.gap = htole32(request->gap);
		head.data_crc = htole32(data_crc);
	} else if (request->action == HELPER_CALL) {
		head.arguments[0] = htole32(request->arguments[0]);
		head.arguments[1] = htole32(request->arguments[1]);
	} else {
		head.burst_times = htole32(request->form.burst_times);
	}

	head.crc = htole32(crc32(0, (uint8_t *)&head, offsetof(struct helper_request, crc)));
	return head;
}

void request_plan(const struct helper *helper, const struct request *request,
		  struct request_batch *batch)
{
	uint32_t careful_ns = 0;

	if (helper->settle_ns > OWN_SETTLE_NS)
		careful_ns = helper->settle_ns;

	*batch = (struct request_batch){ .count = 0 };
	if (request->data)
		batch->data_crc = crc32(0, request->data, request->len);
	batch->head = make_head(request, batch->data_crc);

	add_bytes(batch, XPLORER_CYCLE_CLOCKED_TX, &batch->head, sizeof(batch->head), careful_ns);
	add(batch, await_status(HELPER_READY, EDGE_US));
	if (request->data)
		add_data(batch, request, careful_ns);
	if (request->form.pushed) {
		add_pushed(batch, request, helper->settle_ns);
	} else {
		add_work(batch, request);
		add_reply(batch, request);
	}
	add_bytes(batch, XPLORER_CYCLE_CLOCKED_RX, &batch->seal, sizeof(batch->seal),
		  helper->settle_ns);
}

bool request_is_sealed(const struct request_batch *batch, uint32_t crc)
{
	return le32toh(batch->seal ^ batch->head.crc) == crc;
}

static bool is_intact(const struct request *request, const struct request_batch *batch)
{
	const uint8_t *pushed_crc = (const uint8_t *)&batch->pushed_crc;
	uint32_t crc = batch->data_crc;

	if (request->reply)
		crc = crc32(0, request->reply, request->reply_len);
	if (!request->form.pushed)
		return request_is_sealed(batch, crc);

	return le32toh(batch->pushed_crc) == crc &&
	       request_is_sealed(batch, crc32(0, pushed_crc, sizeof(batch->pushed_crc)));
}

int request_run(struct helper *helper, struct request *request)
{
	struct request_batch batch;
	int err;

	request_plan(helper, request, &batch);
	if (port_exchanges(helper->cart->port)) {
		err = exchange_request(helper->cart, request, &batch);
	} else {
		err = run(helper, batch.cycles, batch.count);
		request->accepted = batch.cycles[1].stage == XPLORER_STAGE_COMPLETE;
	}
	helper->listening = !err;
	if (err)
		return err;

	if (is_intact(request, &batch))
		return 0;
	return fail(&helper->cart->fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "wrong CRC of the block at %08Xh", request->address);
}
