// SPDX-License-Identifier: GPL-2.0-or-later
/* The clock of a port whose console is real. */
#include "daemon/port/backend.h"

uint64_t wall_clock_now_ns(struct wire *w __always_unused)
{
	return monotonic_ns();
}

int wall_clock_sleep(struct wire *w, uint32_t ns)
{
	const uint64_t end = monotonic_ns() + ns;
	const struct timespec until = to_timespec(end);

	while (monotonic_ns() < end)
		if (ns >= WIRE_SHORT_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	return port_yield(w);
}
