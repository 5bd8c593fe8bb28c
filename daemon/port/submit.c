// SPDX-License-Identifier: GPL-2.0-or-later
/* Batches that run while their caller goes on. */
#include "daemon/port/backend.h"

#include <string.h>

bool port_can_submit(const struct port *port)
{
	return port->ops->submit && !port->trace;
}

static void collect_oldest(struct port *port)
{
	struct port_batch *batch = port->submitted[0];
	struct fault ignored;

	port->submitted_count--;
	memmove(port->submitted, port->submitted + 1, port->submitted_count * sizeof(void *));
	batch->error = port->ops->collect(port, batch->cycles, batch->count);
	port_judge(port, batch->error, &ignored);
}

void port_collect_all(struct port *port)
{
	while (port->submitted_count)
		collect_oldest(port);
}

int port_submit(struct port *port, struct port_batch *batch, struct fault *fault)
{
	int err;

	if (port->submitted_count == PORT_MAX_SUBMITTED)
		collect_oldest(port);

	/* Closing the port drops what is under way, and leaves it this error. */
	batch->error = -ENODEV;
	err = port_open(port, fault);
	if (err)
		return err;

	err = port->ops->submit(port, batch->cycles, batch->count, port->submitted_count > 0);
	if (err)
		return port_judge(port, err, fault);

	port->submitted[port->submitted_count++] = batch;
	return 0;
}

static bool is_under_way(const struct port *port, const struct port_batch *batch)
{
	for (unsigned int i = 0; i < port->submitted_count; i++)
		if (port->submitted[i] == batch)
			return true;
	return false;
}

bool port_await(struct port *port, const struct port_batch *batch)
{
	while (is_under_way(port, batch))
		collect_oldest(port);
	return !batch->error;
}
