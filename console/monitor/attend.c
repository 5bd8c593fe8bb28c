// SPDX-License-Identifier: GPL-2.0-or-later
/* Serving the PC until the program can run. */
#include "console/monitor/inside.h"

/* A running program waits 0.25 ms after a command, in case another follows. */
#define LINGER_ROUNDS (ROUNDS_PER_SECOND / 4000)

static bool await_command(uint32_t seconds, uint32_t rounds)
{
	for (; seconds; seconds--)
		for (uint32_t left = rounds; left; left--)
			if (pc_offers_command())
				return true;
	return false;
}

/* Only a freeze outlasts a silent PC. */
static void serve_stopped(void)
{
	if (await_command(box.timeout_s, ROUNDS_PER_SECOND)) {
		monitor_serve(MONITOR_STATE);
	} else if (!box.frozen) {
		box.damaged = false;
		monitor_forget_pc();
	}
}

/* A trace misses nothing. The profiler does not wait, since that would show in its samples. */
static bool waits_for_log(void)
{
	return box.orders.record == MONITOR_RECORDS_ACCESSES &&
	       box.news.logged - box.orders.log_fetched == MONITOR_LOG_SIZE;
}

uint32_t monitor_attend(void)
{
	for (;;) {
		const bool held = box.frozen || box.damaged;

		if (!held && box.news.why && box.orders.release == box.news.stops) {
			monitor_go_on();
		} else if (held || box.news.why || waits_for_log()) {
			serve_stopped();
		} else if (box.orders.halt == box.news.stops + 1) {
			monitor_stop(MONITOR_HALTED);
		} else if (box.commands_left && await_command(1, LINGER_ROUNDS)) {
			box.commands_left--;
			monitor_serve(MONITOR_STATE);
		} else {
			break;
		}
	}

	box.hits &= ~DCIC_HITS;
	box.frame[FRAME_STATUS] &= ~STATUS_ENABLED;
	if (box.orders.record || box.news.recording)
		monitor_update_recording();

	/* Called code has had an exception of its own. Ours comes again if it is returned from. */
	if (read_cop0(COP0_EPC) != box.frame[FRAME_PC])
		monitor_keep_from_bios();
	return box.handled ? (uintptr_t)monitor_resume : box.next;
}
