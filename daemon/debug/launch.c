// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting a program under the monitor, which goes to the console as its last segment. */
#include "daemon/debug/inside.h"
#include "protocol/segments.h"

/* The monitor is not polled during a lock, so its time-out must be longer than the lock time. */
#define TIMEOUT_BEYOND_LOCK_S 5

/* The monitor counts its stops from 1. */
#define FIRST_STOP 1

int debug_check_run(struct session *session, const struct message *run_begin)
{
	struct cart *cart = cart_of(session);
	struct segment_entry segment;

	if (!cart->ops->monitor)
		return cart_cannot(cart, XPLORER_CAN_DEBUG);
	if (run_begin->word[RUN_BEGIN_FLAGS] & XPLORER_RUN_PRE_BOOT)
		return job_fail(session, XPLORER_ERR_INVALID, "Leave out one of the two.",
				"the monitor needs the BIOS, which a pre-boot run does not have");

	for (size_t i = 0; i < segment_count(run_begin); i++) {
		segment = segment_get(run_begin, i);
		if (covers_monitor(cart_of(session), segment.address, segment.len))
			return job_fail(session, XPLORER_ERR_RANGE,
					"Link it for 80010000h or above.",
					"the part of the program at %08Xh is in the monitor's way",
					segment.address);
		if (psx_ram_overlaps(cart_of(session), segment.address, segment.len, KERNEL_START,
				     KERNEL_END))
			return job_fail(
				session, XPLORER_ERR_RANGE,
				"Link it for 80010000h or above, or use a plain `run`.",
				"the part of the program at %08Xh would overwrite the kernel, which the monitor needs",
				segment.address);
	}
	return 0;
}

static int load_monitor(struct cart *cart, const struct monitor_box *box)
{
	uint32_t words[WORDS(*box)];
	int err;

	memcpy(words, box, sizeof(words));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = htole32(words[i]);

	err = cart_load_all(cart, MONITOR_BASE, cart->ops->monitor->core,
			    *cart->ops->monitor->core_size);
	if (err)
		return err;

	err = cart_load_all(cart, MONITOR_BOX, words, sizeof(words));
	if (err)
		return err;

	err = cart_load_all(cart, MONITOR_SETUP_BASE, cart->ops->monitor->setup,
			    *cart->ops->monitor->setup_size);
	if (err)
		return err;

	/* Last, since it covers the helper. */
	return cart_load_all(cart, MONITOR_OVERLAY_BASE, cart->ops->monitor->overlay,
			     *cart->ops->monitor->overlay_size);
}

void launch_make_box(const struct worker *worker, struct monitor_box *box)
{
	*box = (struct monitor_box){
		.timeout_s = worker->config.lock_time_ns / NS_PER_S + TIMEOUT_BEYOND_LOCK_S,
		.orders = { .listeners = debug_listeners(worker) },
	};
}

int debug_start_run(struct session *session, uint32_t flags, const struct message *run_start)
{
	const struct message started = { MESSAGE_EVENT,
					 .word = { [EVENT_TYPE] = XPLORER_EVENT_START } };
	const uint32_t pc = run_start->word[RUN_START_PC];
	const uint32_t gp = run_start->word[RUN_START_GP];
	const uint32_t sp = run_start->word[RUN_START_SP];
	struct worker *worker = session->worker;
	struct debug *debug = debug_of(worker);
	struct monitor_box box;
	int err;

	launch_make_box(worker, &box);
	box.frame[R_A0] = 1;
	box.frame[R_GP] = gp;
	box.frame[R_SP] = sp;
	box.frame[R_FP] = sp;
	box.frame[FRAME_PC] = pc;
	if (flags & XPLORER_RUN_STOPPED)
		box.orders.halt = FIRST_STOP;

	err = load_monitor(worker->cart, &box);
	if (err)
		return err;

	err = worker->cart->ops->run_start(worker->cart, MONITOR_BASE, gp, sp);
	if (err)
		return err;

	debug->resident = true;
	debug->orders = box.orders;
	debug->sent = box.orders;
	worker_broadcast(worker, &started);
	debug_poll_soon(worker);
	return 0;
}
