/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A parallel port of the PC's. One of two kernel drivers serves it: our module, or ppdev. */
#ifndef DAEMON_PORT_PARPORT_PARPORT_H
#define DAEMON_PORT_PARPORT_PARPORT_H

#include "daemon/port/backend.h"

/* With its number behind it, a port's folder. */
#define SYSFS_PORTS "/sys/bus/parport/devices/parport"

struct parport_driver {
	struct port_ops ops;
	bool is_module;
	/* Takes the open device into use. Returns 0 or minus an errno. */
	int (*claim)(struct port *port);
};

struct parport {
	char spec[256]; /* as the user named it, without its keys */
	int fd;
	bool has_irq;
	uint32_t modes; /* PARPORT_MODE_* */

	/* For ppdev: how things stood when the port was claimed. */
	bool exclusive;
	size_t clients;
	int64_t suspended_ns;
};

extern const struct parport_driver module_driver, ppdev_driver;

static inline struct parport *parport_of(const struct port *port)
{
	return port->state;
}

static inline const struct parport_driver *parport_driver_of(const struct port *port)
{
	return container_of(port->ops, struct parport_driver, ops);
}

/* node.c */
int parport_destroy(struct port *port, struct fault *fault);
int parport_open(struct port *port, struct fault *fault);
void parport_close(struct port *port);
int parport_sleep(struct wire *w, uint32_t ns);

/* diagnose.c */
bool parport_diagnose(struct port *port, struct findings *findings);

#endif
