// SPDX-License-Identifier: GPL-2.0-or-later
/* The requests for registers: a stopped program's, the GTE's, and a look at a running program's. */
#include "daemon/debug/inside.h"

_Static_assert(XPLORER_REGISTERS == FRAME_WORDS && XPLORER_REGISTER_PC == FRAME_PC,
	       "the frame crosses the socket as it is");

_Static_assert(XPLORER_GTE_REGISTERS == MONITOR_GTE_REGISTERS, "and so do the GTE's registers");

/* The cart's own handler takes a command now and then, while the frame is out of date. */
#define SNAPSHOT_TRIES 8

int job_debug_get_registers(struct session *session, struct job *job)
{
	const struct debug *debug = debug_of(session->worker);
	int err;

	err = debug_check_stopped(session);
	if (err)
		return err;

	err = job_alloc_reply(session, sizeof(debug->frame));
	if (err)
		return err;

	stop_encode_registers(debug->frame, job->buffer);
	job->reply.len = sizeof(debug->frame);
	return 0;
}

int job_debug_set_register(struct session *session, struct job *job)
{
	const uint32_t number = job->request.word[SET_REGISTER_NUMBER];
	const uint32_t value = job->request.word[SET_REGISTER_VALUE];
	int err;

	err = debug_check_stopped(session);
	if (err)
		return err;
	if (number >= FRAME_WORDS)
		return job_fail(session, XPLORER_ERR_INVALID, "", "there is no register %u",
				number);
	if (number == R_ZERO)
		return 0;

	return box_set_register(session->worker, number, value);
}

static int reply_with_memory(struct session *session, uint32_t address, uint32_t len)
{
	struct job *job = &session->job;
	const int err = job_alloc_reply(session, len);

	if (err)
		return err;

	job->reply.len = len;
	return cart_read_all(cart_of(session), address, job->buffer, len);
}

int job_debug_gte(struct session *session, struct job *job)
{
	const struct monitor_gte order = { .sets = job->request.word[DEBUG_GTE_SETS],
					   .number = job->request.word[DEBUG_GTE_NUMBER],
					   .value = job->request.word[DEBUG_GTE_VALUE] };
	struct cart *cart = cart_of(session);
	int err;

	err = debug_check_stopped(session);
	if (err)
		return err;
	if (order.number >= MONITOR_GTE_REGISTERS)
		return job_fail(session, XPLORER_ERR_INVALID, "", "the GTE has no register %u",
				order.number);

	err = install_extras(session->worker);
	if (err)
		return err;

	err = box_write_words(cart, IN_BOX(gte), &order, WORDS(order));
	if (err)
		return err;

	err = cart->ops->call(cart, MONITOR_COPY_GTE);
	if (err)
		return err;
	return reply_with_memory(session, MONITOR_GTE, 4 * MONITOR_GTE_REGISTERS);
}

/* While the monitor serves a command, its frame has the registers of the interrupted program. */
static int read_live_frame(struct session *session, uint32_t frame[BOX_BUSY + 1])
{
	int err;

	for (unsigned int tries = 0; tries < SNAPSHOT_TRIES; tries++) {
		err = box_read_words(cart_of(session), IN_BOX(frame), frame, BOX_BUSY + 1);
		if (err || frame[BOX_BUSY])
			return err;

		holds_thaw_if_free(session->worker);
		err = cart_pause(cart_of(session), 1 + tries);
		if (err)
			return err;
	}
	if (holds_want_frozen(session->worker))
		return job_fail(
			session, XPLORER_ERR_BUSY,
			"Run `xplorer resume` first. `xplorer gdb` halts a game and shows them.",
			"the console is frozen by the cart's firmware, which hides the registers");
	return job_fail(session, XPLORER_ERR_BUSY, "If the console is frozen, resume it.",
			"the cart's firmware answers in the monitor's place");
}

int job_snapshot(struct session *session, struct job *job)
{
	uint32_t frame[BOX_BUSY + 1];
	int err;

	err = job_alloc_reply(session, 4 * FRAME_WORDS);
	if (err)
		return err;

	err = install_monitor(session);
	if (err)
		return err;

	err = read_live_frame(session, frame);
	if (err)
		return err;

	stop_encode_registers(frame, job->buffer);
	job->reply.len = 4 * FRAME_WORDS;
	return debug_settle(session->worker);
}
