// SPDX-License-Identifier: GPL-2.0-or-later
/* Measuring how fast a port is. Only the status lines are read, which no cart can notice. */
#include "daemon/port/backend.h"

/* The fastest of so many tries counts, since the PC may stall in any of them. */
#define TRIES 3

/* No port is faster, and what is slower needs no figure. The bounds keep sums within 32 bits. */
#define MIN_NS 10
#define MAX_NS 1000000

static int time_reads(struct port *port, uint32_t count, int64_t *best_ns, struct fault *fault)
{
	struct xplorer_cycle cycles[XPLORER_MAX_CYCLES];
	uint64_t start;
	int64_t ns;
	int err;

	for (uint32_t i = 0; i < count; i++)
		cycles[i] = cycle_wait(0, 0, 0);

	*best_ns = INT64_MAX;
	for (int try = 0; try < TRIES; try++) {
		start = port_now_ns(port);
		err = port_run(port, cycles, count, fault);
		if (err)
			return err;

		ns = (int64_t)(port_now_ns(port) - start);
		*best_ns = MIN(*best_ns, ns);
	}
	return 0;
}

/* A batch has a cost of its own, which the difference between two sizes leaves out. */
static int measure(struct port *port, struct fault *fault)
{
	int64_t one_ns, many_ns, ns;
	int err;

	err = time_reads(port, 1, &one_ns, fault);
	if (err)
		return err;

	err = time_reads(port, XPLORER_MAX_CYCLES, &many_ns, fault);
	if (err)
		return err;

	ns = (many_ns - one_ns) / (XPLORER_MAX_CYCLES - 1);
	port->access_ns = MIN(MAX(ns, MIN_NS), MAX_NS);
	return 0;
}

int port_get_access_ns(struct port *port, uint32_t *ns, struct fault *fault)
{
	int err;

	if (!port->access_ns) {
		err = measure(port, fault);
		if (err)
			return err;
	}

	*ns = port->access_ns;
	return 0;
}
