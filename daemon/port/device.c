// SPDX-License-Identifier: GPL-2.0-or-later
/* A real port: which device it is, opening it, and its clock. */
#include "daemon/log.h"
#include "daemon/port/backend.h"

#include <fcntl.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define PPDEV_MAJOR 99

/* The N of a @text that is @prefix and N, or -1. */
static int number_after(const char *text, const char *prefix)
{
	const size_t len = strlen(prefix);
	size_t digits;

	if (strncmp(text, prefix, len) != 0)
		return -1;
	digits = strspn(text + len, "0123456789");
	return digits && digits < 4 && !text[len + digits] ? (int)strtol(text + len, NULL, 10) : -1;
}

/* "parportN" is the module's device if there is one, and ppdev's otherwise. */
int device_choose(struct port *port, struct fault *fault)
{
	port->number = number_after(port->spec, "parport");
	if (port->number >= 0) {
		snprintf(port->name, sizeof(port->name), "/dev/xplorer%d", port->number);
		if (access(port->name, F_OK))
			snprintf(port->name, sizeof(port->name), "/dev/parport%d", port->number);
	} else if (strchr(port->spec, '/') && strlen(port->spec) < sizeof(port->name)) {
		snprintf(port->name, sizeof(port->name), "%s", port->spec);
	} else {
		return fail(fault, XPLORER_ERR_INVALID,
			    "A port is parportN, /dev/xplorerN, /dev/parportN or sim:SPEC.",
			    "there is no port called \"%s\"", port->spec);
	}

	port->number = number_after(port->name, "/dev/parport");
	port->ops = port->number >= 0 ? &ppdev_ops : &module_ops;
	if (port->number < 0)
		port->number = number_after(port->name, "/dev/xplorer");
	return 0;
}

/* Opening can itself move hardware, so only a device of the two known majors is opened. */
static int open_node(struct port *port)
{
	struct stat node;
	int err;

	if (port->number < 0) {
		if (stat(port->name, &node))
			return -errno;
		if (!S_ISCHR(node.st_mode) ||
		    (major(node.st_rdev) != PPDEV_MAJOR && major(node.st_rdev) != MISC_MAJOR))
			return -ENOTTY;
		port->ops = major(node.st_rdev) == PPDEV_MAJOR ? &ppdev_ops : &module_ops;
	}

	port->fd = open(port->name, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (port->fd < 0)
		return -errno;

	err = port->ops->claim(port);
	if (err) {
		close(port->fd);
		port->fd = -1;
	}
	return err;
}

int device_open(struct port *port, struct fault *fault)
{
	int err = device_choose(port, fault);

	if (err)
		return err;

	port->error = open_node(port);
	errno = -port->error;
	switch (errno) {
	case 0:
		log_line(LOG_INFO, port->name, "opened (%s)", port->ops->kind);
		return 0;
	case EACCES:
	case EPERM:
		return fail(fault, XPLORER_ERR_PERMISSION,
			    "Give the daemon's user read and write access to that device.",
			    "the daemon has no permission to open %s", port->name);
	case EBUSY:
		return fail(fault, XPLORER_ERR_NO_PORT,
			    "Stop the other program, or the printer driver: `sudo modprobe -r lp`.",
			    "something else holds the port behind %s", port->name);
	case ENOTTY:
		return fail(
			fault, XPLORER_ERR_NO_PORT,
			"Name /dev/xplorerN or /dev/parportN. A USB printer adapter cannot work.",
			"%s is not a parallel port", port->name);
	default:
		return fail(fault, XPLORER_ERR_NO_PORT, "`xplorer doctor` finds out why.",
			    "the daemon cannot open %s: %m", port->name);
	}
}

void device_close(struct port *port)
{
	if (port->fd < 0)
		return;

	if (port->wire.pins)
		wire_idle(&port->wire);
	close(port->fd);
	port->fd = -1;
	port->wire.pins = NULL;
}

uint64_t device_now_ns(struct wire *w __always_unused)
{
	return monotonic_ns();
}

int device_sleep(struct wire *w, uint32_t ns, bool until_ack __always_unused)
{
	const uint64_t end = monotonic_ns() + ns;
	const struct timespec until = to_timespec(end);

	while (monotonic_ns() < end)
		if (ns >= WIRE_SHORT_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	return port_yield(w);
}
