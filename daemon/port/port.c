// SPDX-License-Identifier: GPL-2.0-or-later
/* What all kinds of port share. */
#include "daemon/port/backend.h"

#include <stdlib.h>
#include <string.h>

/* In pauses of the longest kind: a tenth of a second, like a finger on the button. */
#define RESET_PAUSES 10

int port_new(const char *spec, struct port **port, struct fault *fault)
{
	struct port *made = calloc(1, sizeof(*made));
	int err;

	if (!made)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	made->fd = -1;
	made->number = -1;

	if (!strcmp(spec, "sim") || !strncmp(spec, "sim:", 4))
		err = sim_port_open(made, spec, fault);
	else
		err = spec_read_device(made, spec, fault);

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

/* The bits in an adapter's latch feed a console that is off, and can keep a Saturn from booting. */
void port_leave(struct port *port)
{
	uint8_t zero = 0;
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_EXCHANGE, &zero, 1, 0);
	struct fault ignored;

	if (port->wire.pins && port->exchanged)
		port_run(port, &cycle, 1, &ignored);
}

int port_free(struct port *port, struct fault *fault)
{
	int err = 0;

	port_leave(port);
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
	port_rest(port);
	return 0;
}

/* A Comms Link would hand the console the byte that puts the data lines to rest. */
void port_rest(struct port *port)
{
	if (port->adapter != ADAPTER_COMMSLINK)
		wire_idle(&port->wire);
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

	port->exchanged |= cycles->type == XPLORER_CYCLE_EXCHANGE;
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

int port_pull_reset(struct port *port, struct fault *fault)
{
	struct xplorer_cycle cycles[RESET_PAUSES + 2];
	size_t i;

	if (port->adapter != ADAPTER_FIVEWIRE)
		return fail(
			fault, XPLORER_ERR_UNSUPPORTED,
			"Press the reset button. With the FiveWire mod, give the port adapter=fivewire.",
			"this cart cannot be reset over a %s", adapter_title(port->adapter));

	for (i = 0; i < ARRAY_SIZE(cycles); i++)
		cycles[i] = cycle_pause(XPLORER_MAX_PAUSE_NS);
	cycles[0] = cycles[RESET_PAUSES + 1] = cycle_select(false);
	cycles[0].arg &= ~XPLORER_LINE_INIT;
	return port_run(port, cycles, ARRAY_SIZE(cycles), fault);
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
	return port->sim ? sim_ops.kind : port->ops->kind;
}

const char *port_cart(const struct port *port)
{
	return port->cart;
}

enum adapter port_adapter(const struct port *port)
{
	return port->adapter;
}

bool port_exchanges(const struct port *port)
{
	return port->adapter == ADAPTER_PPA || port->adapter == ADAPTER_COMMSLINK;
}

int port_number(const struct port *port)
{
	return port->number;
}

bool port_is_same(const struct port *port, const struct port *other)
{
	if (port->sim || port->number != other->number)
		return false;
	return port->number >= 0 || !strcmp(port->name, other->name);
}
