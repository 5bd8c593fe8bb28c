// SPDX-License-Identifier: GPL-2.0-or-later
/* Single accesses, for a trace and for wire_idle(), on a port that runs whole batches. */
#include "daemon/port/backend.h"

static uint8_t run_one(struct wire *w, struct xplorer_cycle cycle)
{
	struct port *port = to_port(w);

	if (!port->error)
		port->error = port->ops->run(port, &cycle, 1);
	return cycle.result;
}

void batch_write_data(struct wire *w, uint8_t value)
{
	run_one(w, cycle_data(&value, 1, 0));
}

void batch_write_control(struct wire *w, uint8_t value __always_unused)
{
	run_one(w, (struct xplorer_cycle){ .type = XPLORER_CYCLE_CONTROL, .arg = w->lines });
}

uint8_t batch_read_status(struct wire *w)
{
	return wire_status(run_one(w, cycle_wait(0, 0, 0)));
}

int batch_sleep(struct wire *w, uint32_t ns)
{
	while (ns) {
		const uint32_t part = MIN(ns, XPLORER_MAX_PAUSE_NS);

		run_one(w, cycle_pause(part));
		ns -= part;
	}
	return port_yield(w);
}
