// SPDX-License-Identifier: GPL-2.0-or-later
/* The Comms Link card, through /dev/port. Nothing tells it from an empty slot or another card. */
#include "daemon/port/commslink.h"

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

#define STATUS_BUSY  0x01
#define STATUS_FIXED 0xfe

#define PREFIX "commslink"

struct card {
	unsigned int base;
	int fd;
};

static int create(struct port *port, const char *args, struct fault *fault)
{
	char spec[sizeof(port->name) + 1];
	struct card *card;
	unsigned long base;
	char *end;
	int err;

	snprintf(spec, sizeof(spec), PREFIX ":%s", args);
	port->adapter = ADAPTER_COMMSLINK;
	err = port_read_device(port, spec, fault);
	if (err)
		return err;

	base = strtoul(port->name + strlen(PREFIX ":"), &end, 16);
	if (base < FIRST_BASE || base > LAST_BASE || base % BASE_STEP || *end)
		return fail(
			fault, XPLORER_ERR_INVALID,
			"Its jumpers make it commslink:0x300, 0x310, 0x320 (the usual) or 0x330.",
			"a Comms Link cannot be at \"%s\"", port->name);

	card = calloc(1, sizeof(*card));
	if (!card)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	card->base = base;
	port->state = card;
	snprintf(port->name, sizeof(port->name), PREFIX ":0x%lx", base);
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	free(port->state);
	return 0;
}

static uint8_t read_register(struct port *port, unsigned int offset)
{
	const struct card *card = port->state;
	uint8_t value = 0xff;

	if (pread(card->fd, &value, 1, card->base + offset) != 1)
		port->error = -EIO;
	return value;
}

static void close_card(struct port *port)
{
	const struct card *card = port->state;

	close(card->fd);
}

/* Network and MIDI cards like these addresses too. Reading their status does them no harm. */
static int find_card(struct port *port, struct fault *fault)
{
	struct card *card = port->state;
	uint8_t status;

	card->fd = open(IO_SPACE, O_RDWR | O_CLOEXEC);
	if (card->fd < 0)
		port->error = -errno;
	else
		port->error = 0;
	if (port->error == -EACCES || port->error == -EPERM)
		return fail(
			fault, XPLORER_ERR_PERMISSION,
			"It needs root's CAP_SYS_RAWIO, and a kernel without lockdown: see xplorerd(8).",
			"the daemon has no permission to open " IO_SPACE " for %s", port->name);
	if (port->error)
		return fail(fault, XPLORER_ERR_NO_PORT, "A Comms Link needs a PC with ISA slots.",
			    "the daemon cannot open " IO_SPACE " for %s: %m", port->name);

	status = read_register(port, COMMSLINK_STATUS);
	if (!port->error && (status & STATUS_FIXED) == STATUS_FIXED)
		return 0;

	close_card(port);
	return fail(fault, XPLORER_ERR_NO_PORT, "Check the card's two jumpers, and /proc/ioports.",
		    "what answers at %s is no Comms Link: its status is %02Xh", port->name, status);
}

static int open_card(struct port *port, struct fault *fault)
{
	const int err = find_card(port, fault);

	if (err)
		port_announce_failure(port, fault);
	else
		port_announce(port, LOG_NOTICE, "serving %s", port->name);
	return err;
}

static void write_data(struct wire *w, uint8_t value)
{
	struct port *port = to_port(w);
	const struct card *card = port->state;

	if (pwrite(card->fd, &value, 1, card->base + COMMSLINK_DATA) != 1)
		port->error = -EIO;
}

static uint8_t read_data(struct wire *w)
{
	return read_register(to_port(w), COMMSLINK_DATA);
}

uint8_t commslink_as_parport_status(uint8_t status)
{
	if (status & STATUS_BUSY)
		return wire_status(0);
	return wire_status(XPLORER_PIN_BUSY);
}

static uint8_t read_status(struct wire *w)
{
	return commslink_as_parport_status(read_register(to_port(w), COMMSLINK_STATUS));
}

void commslink_ignore_control(struct wire *w __always_unused, uint8_t value __always_unused)
{
}

void commslink_ignore_direction(struct wire *w __always_unused, bool reverse __always_unused)
{
}

const struct port_ops commslink_ops = {
	.kind = "commslink",
	.prefix = PREFIX,
	.usage =
		"                    commslink:0x320  a Comms Link card; also 0x300, 0x310, 0x330\n",
	.create = create,
	.destroy = destroy,
	.open = open_card,
	.close = close_card,
	.pins = { .write_data = write_data,
		  .write_control = commslink_ignore_control,
		  .read_status = read_status,
		  .now_ns = wall_clock_now_ns,
		  .sleep = wall_clock_sleep,
		  .yield = port_yield,
		  .reverse_data = commslink_ignore_direction,
		  .read_data = read_data },
};
