/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a kind of port provides. */
#ifndef DAEMON_PORT_BACKEND_H
#define DAEMON_PORT_BACKEND_H

#include "daemon/base/util.h"
#include "daemon/port/port.h"

struct port_ops {
	const char *kind;

	/* For wire/ in this process. An access that fails sets port->error. */
	struct wire_pins pins;

	/* Takes port->fd into use. Returns 0 or minus an errno. */
	int (*claim)(struct port *port);

	/* Optional: runs a batch without @pins. Returns 0 or minus an errno. */
	int (*run)(struct port *port, struct xplorer_cycle *cycles, uint32_t count);
};

struct port {
	struct wire wire;
	const struct port_ops *ops;
	char spec[256]; /* without its keys */
	char cart[32];
	enum adapter adapter;
	bool exchanged;	   /* the adapter may hold a byte of ours */
	bool reversed;	   /* the simulator's data lines */
	unsigned int base; /* of a Comms Link */
	int number;	   /* of the parallel port, or -1 if the spec does not tell */
	char name[256];
	int fd;
	int error; /* minus the errno of a failed access or open */
	bool has_irq;
	uint32_t modes; /* PARPORT_MODE_* */
	struct sim *sim;
	struct trace *trace;
};

extern const struct port_ops commslink_ops, module_ops, ppdev_ops, sim_ops;

static inline struct port *to_port(struct wire *w)
{
	return container_of(w, struct port, wire);
}

/* port.c: puts the PC's outputs to rest. */
void port_rest(struct port *port);

/* device.c: finding and opening a real port, and its clock. */
int device_choose(struct port *port, struct fault *fault);
int device_open(struct port *port, struct fault *fault);
void device_close(struct port *port);
uint64_t device_now_ns(struct wire *w);
int device_sleep(struct wire *w, uint32_t ns, bool until_ack);
int port_yield(struct wire *w);

/* spec.c. With @others, keys that are not the port's are passed over. */
int spec_read_keys(struct port *port, const char *keys, bool others, struct fault *fault);
int spec_read_device(struct port *port, const char *spec, struct fault *fault);

/* commslink.c */
#define COMMSLINK_PREFIX "commslink"
int commslink_choose(struct port *port, struct fault *fault);
int commslink_open(struct port *port, struct fault *fault);

/* sim.c */
int sim_port_open(struct port *port, const char *name, struct fault *fault);
int sim_port_close(struct port *port, struct fault *fault);

/* trace.c */
int trace_close(struct port *port, struct fault *fault);
void trace_flush(struct port *port);
extern const struct wire_pins trace_pins;

#endif
