// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Comms Link ISA card, through /dev/port. It is a PPA that strobes and turns its bus by itself,
 * so it runs the same cycle. Nothing tells the card from an empty slot or from another card.
 */
#include "daemon/port/backend.h"
#include "sim/sim.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define IO_SPACE "/dev/port"

/* Its two jumpers choose among these. */
#define FIRST_BASE 0x300
#define LAST_BASE  0x330
#define BASE_STEP  0x10

#define DATA	     0
#define STATUS	     2
#define STATUS_BUSY  0x01
#define STATUS_FIXED 0xfe

int commslink_choose(struct port *port, struct fault *fault)
{
	const char *text = port->spec + strlen(COMMSLINK_PREFIX);
	char *end = NULL;
	const unsigned long base = *text == ':' ? strtoul(text + 1, &end, 16) : 0;

	if (base < FIRST_BASE || base > LAST_BASE || base % BASE_STEP || *end)
		return fail(
			fault, XPLORER_ERR_INVALID,
			"Its jumpers make it commslink:0x300, 0x310, 0x320 (the usual) or 0x330.",
			"a Comms Link cannot be at \"%s\"", port->spec);

	port->base = base;
	port->ops = &commslink_ops;
	snprintf(port->name, sizeof(port->name), COMMSLINK_PREFIX ":0x%lx", base);
	return 0;
}

static uint8_t read_register(struct port *port, unsigned int offset)
{
	uint8_t value = 0xff;

	if (port->sim)
		return sim_read_isa(port->sim, port->base + offset);
	if (pread(port->fd, &value, 1, port->base + offset) != 1)
		port->error = -EIO;
	return value;
}

/* Network and MIDI cards like these addresses too. Reading their status does them no harm. */
int commslink_open(struct port *port, struct fault *fault)
{
	uint8_t status;

	port->fd = open(IO_SPACE, O_RDWR | O_CLOEXEC);
	port->error = port->fd < 0 ? -errno : 0;
	if (port->error == -EACCES || port->error == -EPERM)
		return fail(
			fault, XPLORER_ERR_PERMISSION,
			"It needs root's CAP_SYS_RAWIO, and a kernel without lockdown: see xplorerd(8).",
			"the daemon has no permission to open " IO_SPACE " for %s", port->name);
	if (port->error)
		return fail(fault, XPLORER_ERR_NO_PORT, "A Comms Link needs a PC with ISA slots.",
			    "the daemon cannot open " IO_SPACE " for %s: %m", port->name);

	status = read_register(port, STATUS);
	if (!port->error && (status & STATUS_FIXED) == STATUS_FIXED)
		return 0;

	close(port->fd);
	port->fd = -1;
	return fail(fault, XPLORER_ERR_NO_PORT, "Check the card's two jumpers, and /proc/ioports.",
		    "what answers at %s is no Comms Link: its status is %02Xh", port->name, status);
}

static void write_data(struct wire *w, uint8_t value)
{
	struct port *port = to_port(w);

	if (port->sim)
		sim_write_isa(port->sim, port->base + DATA, value);
	else if (pwrite(port->fd, &value, 1, port->base + DATA) != 1)
		port->error = -EIO;
}

static uint8_t read_data(struct wire *w)
{
	return read_register(to_port(w), DATA);
}

static uint8_t read_status(struct wire *w)
{
	return wire_status(read_register(to_port(w), STATUS) & STATUS_BUSY ? 0 : XPLORER_PIN_BUSY);
}

static void no_control(struct wire *w __always_unused, uint8_t value __always_unused)
{
}

static void no_direction(struct wire *w __always_unused, bool reverse __always_unused)
{
}

static uint64_t now_ns(struct wire *w)
{
	return to_port(w)->sim ? sim_ops.pins.now_ns(w) : device_now_ns(w);
}

static int sleep_ns(struct wire *w, uint32_t ns, bool until_ack)
{
	return (to_port(w)->sim ? sim_ops.pins.sleep : device_sleep)(w, ns, until_ack);
}

const struct port_ops commslink_ops = {
	.kind = "commslink",
	.pins = { .write_data = write_data,
		  .write_control = no_control,
		  .read_status = read_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield,
		  .reverse_data = no_direction,
		  .read_data = read_data },
};
