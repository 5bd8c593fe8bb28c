// SPDX-License-Identifier: GPL-2.0-or-later
/* The device node of a parallel port: which one it is, opening it, and noticing that it is gone. */
#include "daemon/base/chosen-ports.h"
#include "daemon/base/log.h"
#include "daemon/port/parport/parport.h"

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
	if (!digits || digits > 3 || text[len + digits])
		return -1;
	return (int)strtol(text + len, NULL, 10);
}

/* "parportN" is the module's device if there is one, and ppdev's otherwise. */
static int choose_node(struct port *port, struct fault *fault)
{
	port->number = number_after(parport_of(port)->spec, "parport");
	if (port->number >= 0) {
		snprintf(port->name, sizeof(port->name), "/dev/xplorer%d", port->number);
		if (access(port->name, F_OK))
			snprintf(port->name, sizeof(port->name), "/dev/parport%d", port->number);
	} else if (!strcmp(parport_of(port)->spec, UNCHOSEN_PORT)) {
		snprintf(port->name, sizeof(port->name), "/dev/xplorer0");
	} else if (strchr(parport_of(port)->spec, '/') &&
		   strlen(parport_of(port)->spec) < sizeof(port->name)) {
		snprintf(port->name, sizeof(port->name), "%s", parport_of(port)->spec);
	} else {
		return port_refuse_name(parport_of(port)->spec, fault);
	}

	port->number = number_after(port->name, "/dev/parport");
	port->ops = &ppdev_driver.ops;
	if (port->number < 0) {
		port->number = number_after(port->name, "/dev/xplorer");
		port->ops = &module_driver.ops;
	}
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
		if (major(node.st_rdev) == PPDEV_MAJOR) {
			port->ops = &ppdev_driver.ops;
			port->number = minor(node.st_rdev);
		}
	}

	parport_of(port)->fd = open(port->name, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (parport_of(port)->fd < 0)
		return -errno;

	err = parport_driver_of(port)->claim(port);
	if (err)
		close(parport_of(port)->fd);
	return err;
}

static int open_or_explain(struct port *port, struct fault *fault)
{
	int err = choose_node(port, fault);

	if (err)
		return err;

	port->error = open_node(port);
	if (port->error == -ENOENT && !strcmp(parport_of(port)->spec, UNCHOSEN_PORT))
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

int parport_open(struct port *port, struct fault *fault)
{
	const int err = open_or_explain(port, fault);

	if (err)
		port_announce_failure(port, fault);
	else if (parport_driver_of(port)->is_module)
		port_announce(port, LOG_NOTICE, "serving %s through the module", port->name);
	else
		port_announce(port, LOG_NOTICE, "serving %s on ppdev, without the module",
			      port->name);
	return err;
}

/* A removed port's ppdev descriptor goes on working, on no hardware. Only its node is gone. */
static bool is_gone(const struct port *port)
{
	struct stat node;

	return !fstat(parport_of(port)->fd, &node) && S_ISCHR(node.st_mode) && !node.st_nlink;
}

void parport_close(struct port *port)
{
	if (is_gone(port))
		port_announce(port, LOG_WARNING, "%s has gone", port->name);
	close(parport_of(port)->fd);
}

int parport_sleep(struct wire *w, uint32_t ns)
{
	if (ns >= WIRE_SHORT_NS && is_gone(to_port(w)))
		to_port(w)->error = -ENODEV;
	return wall_clock_sleep(w, ns);
}

static int create(struct port *port, const char *spec, struct fault *fault)
{
	struct parport *parport;
	int err = port_read_device(port, spec, fault);

	if (err)
		return err;

	parport = calloc(1, sizeof(*parport));
	if (!parport)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	snprintf(parport->spec, sizeof(parport->spec), "%s", port->name);
	port->state = parport;

	err = choose_node(port, fault);
	if (err)
		free(parport);
	return err;
}

int parport_destroy(struct port *port, struct fault *fault __always_unused)
{
	free(port->state);
	return 0;
}

/* Each open chooses the driver anew, and the port takes that driver's operations. */
const struct port_ops parport_ops = {
	.usage = "                    parportN       the module if it has that port, else ppdev\n"
		 "                    /dev/xplorerN  through the module\n"
		 "                    /dev/parportN  through ppdev\n",
	.create = create,
};
