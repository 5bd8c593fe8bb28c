// SPDX-License-Identifier: GPL-2.0-or-later
/* The port usb:SERIAL: opening the bridge's serial port, and opening it again after a replug. */
#include "daemon/port/usb/usb.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#define PREFIX "usb"

static struct usb_port *usb_of(const struct port *port)
{
	return port->state;
}

static int create(struct port *port, const char *args, struct fault *fault)
{
	struct usb_port *usb;
	int err;

	/* The link's structs are copied as they are. */
	if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
		return fail(fault, XPLORER_ERR_INVALID, "Use a parallel port.",
			    "the USB bridge needs a little-endian PC");

	err = port_read_device(port, args, fault);
	if (err)
		return err;
	if (strlen(port->name) >= USB_SERIAL_SIZE || strchr(port->name, '/'))
		return fail(
			fault, XPLORER_ERR_INVALID,
			"`usb:` alone takes the only bridge, and `xplorer doctor` shows its number.",
			"\"%.64s\" is no serial number", port->name);

	usb = calloc(1, sizeof(*usb));
	if (!usb)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");

	memcpy(usb->wanted, port->name, strlen(port->name));
	usb_link_init(&usb->link, -1);
	snprintf(port->name, sizeof(port->name), PREFIX ":%s", usb->wanted);
	port->state = usb;

	/* A measurement would see the time that each cycle takes over USB. */
	port->access_ns = USB_ACCESS_NS;
	port->follows_clock = true;
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	free(port->state);
	return 0;
}

static bool is_plugged_in(void)
{
	struct usb_survey survey;

	usb_survey(&survey);
	return survey.count > 0;
}

/* With HUPCL the kernel tells the bridge when we close or die, and it puts its outputs to rest. */
static int claim(int fd)
{
	struct termios settings;

	if (flock(fd, LOCK_EX | LOCK_NB)) {
		if (errno == EWOULDBLOCK)
			return -EBUSY;
		return -errno;
	}
	if (tcgetattr(fd, &settings))
		return -errno;

	cfmakeraw(&settings);
	cfsetspeed(&settings, B115200);
	settings.c_cflag |= CLOCAL | CREAD | HUPCL;
	if (tcsetattr(fd, TCSANOW, &settings) || tcflush(fd, TCIOFLUSH))
		return -errno;
	return 0;
}

static int open_link(struct usb_port *usb)
{
	const int fd = open(usb->bridge.node, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	int err;

	if (fd < 0)
		return -errno;

	usb_link_init(&usb->link, fd);
	err = claim(fd);
	if (err)
		return err;

	return usb_link_greet(&usb->link);
}

static int explain(const struct usb_port *usb, int err, struct fault *fault)
{
	const char *node = usb->bridge.node;

	errno = -err;
	switch (errno) {
	case EACCES:
	case EPERM:
		return fail(
			fault, XPLORER_ERR_PERMISSION,
			"xplorer's udev rule gives it to the system's daemon when it is plugged in. Any other daemon's user needs read and write access to it.",
			"the daemon has no permission to open %.256s", node);
	case EBUSY:
		return fail(fault, XPLORER_ERR_NO_PORT, "Stop the other daemon or program.",
			    "something else holds the bridge at %.256s", node);
	case EPROTONOSUPPORT:
		return fail(
			fault, XPLORER_ERR_NO_PORT, USB_FIRMWARE_HINT,
			"the bridge's firmware speaks version %u of the link, and the daemon %u",
			usb->link.greeting.link_version, BRIDGE_LINK_VERSION);
	case ETIME:
		return fail(fault, XPLORER_ERR_NO_PORT, "Unplug it, and plug it in again.",
			    "the bridge at %.256s does not answer", node);
	default:
		return fail(fault, XPLORER_ERR_NO_PORT, "Unplug it, and plug it in again.",
			    "the daemon cannot use the bridge at %.256s: %m", node);
	}
}

static int open_or_explain(struct port *port, struct fault *fault)
{
	struct usb_port *usb = usb_of(port);
	int err;

	port->error = 0;
	err = usb_find(usb->wanted, &usb->bridge, fault);
	if (err)
		return err;

	port->error = open_link(usb);
	port->lacking_cycles = ~usb->link.greeting.cycle_types;
	if (!port->error)
		return 0;

	err = explain(usb, port->error, fault);
	usb_link_close(&usb->link);
	return err;
}

static int open_port(struct port *port, struct fault *fault)
{
	const int err = open_or_explain(port, fault);

	if (err)
		port_announce_failure(port, fault);
	else
		port_announce(port, LOG_NOTICE, "serving the USB bridge %s",
			      usb_of(port)->bridge.serial);
	return err;
}

static bool is_gone(struct port *port)
{
	struct pollfd node = { .fd = usb_of(port)->link.fd };

	return poll(&node, 1, 0) > 0;
}

static void close_port(struct port *port)
{
	if (is_gone(port))
		port_announce(port, LOG_WARNING, "the USB bridge %s has gone",
			      usb_of(port)->bridge.serial);
	usb_link_close(&usb_of(port)->link);
}

/* Another batch would replace the result that the next open is to inherit. */
static int note_failure(struct port *port, int err)
{
	if (err && err != -ETIMEDOUT)
		port->error = err;
	return err;
}

static int run(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	return note_failure(port, usb_link_run(&usb_of(port)->link, cycles, count));
}

/* The kernel gets all of it now. The helper would give up on a batch that stopped halfway. */
static int submit(struct port *port, struct xplorer_cycle *cycles, uint32_t count, bool queued)
{
	struct usb_link *link = &usb_of(port)->link;
	int err;

	err = usb_link_submit(link, cycles, count, queued);
	if (!err)
		err = usb_link_flush(link);
	return note_failure(port, err);
}

static int collect(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	return note_failure(port, usb_link_collect(&usb_of(port)->link, cycles, count));
}

static void recall(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	usb_link_recall(&usb_of(port)->link, cycles, count);
}

static uint64_t now_ns(struct wire *w)
{
	return usb_of(to_port(w))->link.clock_ns;
}

const struct port_ops usb_ops = {
	.kind = "usb",
	.prefix = PREFIX,
	.usage = "                    usb:[SERIAL]   a Raspberry Pi Pico as a USB bridge\n",
	.create = create,
	.destroy = destroy,
	.is_plugged_in = is_plugged_in,
	.open = open_port,
	.is_stale = is_gone,
	.close = close_port,
	.diagnose = usb_diagnose,
	.pins = { .write_data = batch_write_data,
		  .write_control = batch_write_control,
		  .read_status = batch_read_status,
		  .now_ns = now_ns,
		  .sleep = batch_sleep,
		  .yield = port_yield },
	.run = run,
	.submit = submit,
	.collect = collect,
	.recall = recall,
};
