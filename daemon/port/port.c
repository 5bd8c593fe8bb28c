// SPDX-License-Identifier: GPL-2.0-or-later
/* What all kinds of port share. */
#include "daemon/port/backend.h"

#include <stdlib.h>
#include <string.h>

int port_new(const char *spec, struct port **port, struct fault *fault)
{
	struct port *made = calloc(1, sizeof(*made));
	int err;

	if (!made)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	made->spec = spec;
	made->fd = -1;
	made->number = -1;

	if (!strcmp(spec, "sim") || !strncmp(spec, "sim:", 4))
		err = sim_port_open(made, spec[3] ? spec + 4 : "", fault);
	else
		err = device_choose(made, fault);

	if (err)
		free(made);
	else
		*port = made;
	return err;
}

static void choose_pins(struct port *port)
{
	port->wire.pins = port->trace ? &trace_pins : &port->ops->pins;
}

int port_free(struct port *port, struct fault *fault)
{
	int err = 0;

	if (port->sim)
		err = sim_port_close(port, fault);
	else
		device_close(port);

	if (port->trace && trace_close(port, fault))
		err = XPLORER_ERR_SYSTEM;
	free(port);
	return err;
}

int port_open(struct port *port, struct fault *fault)
{
	int err;

	if (port->wire.pins)
		return 0;

	err = port->sim ? 0 : device_open(port, fault);
	if (err)
		return err;

	choose_pins(port);
	wire_idle(&port->wire);
	return 0;
}

int port_yield(struct wire *w)
{
	return to_port(w)->error;
}

static int run_here(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES];
	uint32_t i;
	int err;

	if (count > XPLORER_MAX_CYCLES)
		return -E2BIG;
	for (i = 0; i < count; i++) {
		if (wire_check(&cycles[i]) < 0)
			return -EINVAL;
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
	}

	err = wire_run(&port->wire, cycles, buffers, count);
	if (port->trace)
		trace_flush(port);
	return port->error ? port->error : err;
}

int port_run(struct port *port, struct xplorer_cycle *cycles, uint32_t count, struct fault *fault)
{
	int err = port_open(port, fault);

	if (err)
		return err;

	if (port->ops->run && !port->trace)
		err = port->ops->run(port, cycles, count);
	else
		err = run_here(port, cycles, count);
	if (!err || err == -ETIMEDOUT)
		return err ? XPLORER_ERR_TIMEOUT : 0;

	device_close(port);
	errno = -err;
	return fail(fault, XPLORER_ERR_NO_PORT, "`xplorer doctor` checks the port.",
		    "the port %s failed: %m", port->name);
}

uint64_t port_now_ns(struct port *port)
{
	return port->ops->pins.now_ns(&port->wire);
}

const char *port_name(const struct port *port)
{
	return port->name;
}

const char *port_kind(const struct port *port)
{
	return port->ops->kind;
}

int port_number(const struct port *port)
{
	return port->number;
}
