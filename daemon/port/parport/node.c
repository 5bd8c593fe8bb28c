// SPDX-License-Identifier: GPL-2.0-or-later
/* A real port: which device it is, opening it, and its clock. */
#include "daemon/base/chosen-ports.h"
#include "daemon/base/log.h"
#include "daemon/base/service.h"
#include "daemon/port/backend.h"

#include <fcntl.h>
#include <limits.h>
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
	} else if (!strcmp(port->spec, UNCHOSEN_PORT)) {
		snprintf(port->name, sizeof(port->name), "/dev/xplorer0");
	} else if (strchr(port->spec, '/') && strlen(port->spec) < sizeof(port->name)) {
		snprintf(port->name, sizeof(port->name), "%s", port->spec);
	} else {
		return fail(
			fault, XPLORER_ERR_INVALID,
			"A port is parportN, /dev/xplorerN, /dev/parportN, commslink:ADDRESS or sim:SPEC.",
			"there is no port called \"%s\"", port->spec);
	}

	port->number = number_after(port->name, "/dev/parport");
	port->ops = port->number >= 0 ? &ppdev_ops : &module_ops;
	if (port->number < 0)
		port->number = number_after(port->name, "/dev/xplorer");
	return 0;
}

/* The module shares its major with watchdogs and the like, so the kernel's name has to tell. */
static bool is_modules(dev_t device)
{
	char link[64], target[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(device), minor(device));
	return major(device) == MISC_MAJOR && readlink(link, target, sizeof(target) - 1) > 0 &&
	       number_after(basename(target), "xplorer") >= 0;
}

/* Opening can itself move hardware, so a device of any other driver is not opened. */
static int open_node(struct port *port)
{
	struct stat node;
	int err;

	if (port->number < 0) {
		if (stat(port->name, &node))
			return -errno;
		if (!S_ISCHR(node.st_mode) ||
		    (major(node.st_rdev) != PPDEV_MAJOR && !is_modules(node.st_rdev)))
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

static int open_or_explain(struct port *port, struct fault *fault)
{
	int err = device_choose(port, fault);

	if (err)
		return err;

	port->error = open_node(port);
	if (port->error == -ENOENT && !strcmp(port->spec, UNCHOSEN_PORT))
		return fail(fault, XPLORER_ERR_NO_PORT, CHOOSE_HINT, "no parallel port is chosen");

	errno = -port->error;
	switch (errno) {
	case 0:
		log_line(LOG_INFO, port->name, "opened (%s)", port->ops->kind);
		return 0;
	case EACCES:
	case EPERM:
		return fail(
			fault, XPLORER_ERR_PERMISSION,
			"`sudo xplorer-port N` gives port N to the system's daemon. Any other daemon's user needs read and write access to the device.",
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

int device_open(struct port *port, struct fault *fault)
{
	const bool card = port->ops == &commslink_ops;
	const int err = card ? commslink_open(port, fault) : open_or_explain(port, fault);
	char text[sizeof(*fault) + sizeof(port->name)];

	if (err)
		snprintf(text, sizeof(text), "%s. %s", fault->what, fault->next);
	else if (card)
		snprintf(text, sizeof(text), "serving %s", port->name);
	else
		snprintf(text, sizeof(text), "serving %s %s", port->name,
			 port->ops == &module_ops ? "through the module"
						  : "on ppdev, without the module");
	service_describe(port, port->name, err ? LOG_WARNING : LOG_NOTICE, text);
	return err;
}

/* A removed port's ppdev descriptor goes on working, on no hardware. Only its node is gone. */
static bool is_gone(const struct port *port)
{
	struct stat node;

	return !fstat(port->fd, &node) && S_ISCHR(node.st_mode) && !node.st_nlink;
}

void device_close(struct port *port)
{
	char text[sizeof(port->name) + 16];

	if (port->fd < 0)
		return;

	if (is_gone(port)) {
		snprintf(text, sizeof(text), "%s has gone", port->name);
		service_describe(port, port->name, LOG_WARNING, text);
	}

	if (port->wire.pins)
		port_rest(port);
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

	if (ns >= WIRE_SHORT_NS && is_gone(to_port(w)))
		to_port(w)->error = -ENODEV;

	while (monotonic_ns() < end)
		if (ns >= WIRE_SHORT_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	return port_yield(w);
}
