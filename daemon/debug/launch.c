// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting a program under the monitor, which goes to the console as its last part. */
#include "daemon/debug/inside.h"

#define RANGE_SIZE 8

/* The monitor must outwait a lock, during which it is not polled. */
#define PATIENCE_BEYOND_LOCK_S 5

int debug_check_run(struct session *session, const struct job *job)
{
	const uint8_t *ranges = job->request.bytes;
	const uint32_t flags = job->request.word[0];
	size_t at;

	if (!(flags & (XPLORER_RUN_MONITOR | XPLORER_RUN_STOPPED)))
		return 0;
	if (!cart_of(session)->ops->takes_monitor)
		return cart_cannot(cart_of(session), XPLORER_CAN_DEBUG);
	if (flags & XPLORER_RUN_PRE_BOOT)
		return job_fail(session, XPLORER_ERR_INVALID, "Leave out one of the two.",
				"the monitor needs the BIOS, which a pre-boot run does not have");

	for (at = 0; at < job->request.len; at += RANGE_SIZE)
		if (covers_monitor(message_get32(ranges + at), message_get32(ranges + at + 4)))
			return job_fail(session, XPLORER_ERR_RANGE,
					"Link it for 80010000h or above.",
					"the part of the program at %08Xh is in the monitor's way",
					message_get32(ranges + at));
	return 0;
}

int debug_launch(struct session *session, uint32_t pc, uint32_t gp, uint32_t sp)
{
	struct worker *worker = session->worker;
	struct cart *cart = worker->cart;
	const struct monitor_orders orders = {
		.listeners = debug_listeners(worker),
		.halt = session->run_flags & XPLORER_RUN_STOPPED ? 1 : 0,
	};
	union {
		struct monitor_box box;
		uint32_t words[WORDS(struct monitor_box)];
	} first = {
		{ .frame = { [R_A0] = 1, [R_GP] = gp, [R_SP] = sp, [R_FP] = sp, [FRAME_PC] = pc },
		  .patience = worker->config.lock_time_ns / NS_PER_S + PATIENCE_BEYOND_LOCK_S,
		  .orders = orders }
	};
	unsigned int i;
	int err;

	for (i = 0; i < ARRAY_SIZE(first.words); i++)
		first.words[i] = htole32(first.words[i]);

	err = cart_load_all(cart, MONITOR_BASE, psx_monitor_image, psx_monitor_size)
		      ?: cart_load_all(cart, MONITOR_BOX, &first, sizeof(first))
				 ?: cart->ops->run_start(cart, MONITOR_BASE, gp, sp);
	if (err)
		return err;

	worker->debug.resident = true;
	worker->debug.orders = worker->debug.sent = orders;
	debug_tell_all(worker, &(struct message){ MESSAGE_EVENT, .word = { XPLORER_EVENT_START } });
	debug_poll_soon(worker);
	return 0;
}
