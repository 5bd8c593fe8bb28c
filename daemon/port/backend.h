/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a kind of port provides. A new kind is one struct port_ops, and a row in list.h. */
#ifndef DAEMON_PORT_BACKEND_H
#define DAEMON_PORT_BACKEND_H

#include "daemon/base/util.h"
#include "daemon/port/port.h"

#include <syslog.h>

/* Operations that take a fault return 0, or an enum xplorer_error with the fault filled in. */
struct port_ops {
	/* What `xplorer info` calls it. */
	const char *kind;
	/* A spec of this kind is PREFIX, PREFIX:ARGS or PREFIX,KEYS. NULL takes any spec. */
	const char *prefix;
	/* Its lines in `xplorerd --help`. */
	const char *usage;

	/*
	 * Reads @args, the spec without the prefix and its colon. It may change port->name, set
	 * port->state, and replace port->ops. If it fails, it leaves nothing to destroy.
	 */
	int (*create)(struct port *port, const char *args, struct fault *fault);
	int (*destroy)(struct port *port, struct fault *fault);

	/* Optional, for hardware that can come and go. A port that fails is closed. */
	int (*open)(struct port *port, struct fault *fault);
	void (*close)(struct port *port);
	/* Optional: whether the open port is useless now. It is closed untouched, and reopened. */
	bool (*is_stale)(struct port *port);
	/* Optional, for hardware that serves nothing but carts: if so, nobody has to choose it. */
	bool (*is_plugged_in)(void);

	/* Optional: checks the PC's end. Returns whether it is usable. */
	bool (*diagnose)(struct port *port, struct findings *findings);

	/* For wire/ in this process. An access that fails sets port->error. */
	struct wire_pins pins;

	/* Optional: runs a batch without @pins. Returns 0 or minus an errno. */
	int (*run)(struct port *port, struct xplorer_cycle *cycles, uint32_t count);
	/*
	 * Optional, and the two halves of that. With @queued another batch has not been collected
	 * yet. They are collected in their order.
	 */
	int (*submit)(struct port *port, struct xplorer_cycle *cycles, uint32_t count, bool queued);
	int (*collect)(struct port *port, struct xplorer_cycle *cycles, uint32_t count);
	/* Optional: as port_recall(), for hardware that outlives the daemon. It may be closed. */
	void (*recall)(struct port *port, struct xplorer_cycle *cycles, uint32_t count);

	/* For an emulated console only: lets it run for @ns while the PC has nothing to do. */
	void (*idle)(struct port *port, uint64_t ns);
	/* Optional: fails if the emulated console has stopped for good, and says why. */
	int (*check_console)(struct port *port, struct fault *fault);
};

struct port {
	struct wire wire;
	const struct port_ops *ops;
	void *state; /* of its kind */
	char name[256];
	char cart[32];
	enum adapter adapter;
	int number;		 /* of the parallel port, or -1 if the spec does not tell */
	int error;		 /* minus the errno of a failed access or open */
	bool exchanged;		 /* the adapter may hold a byte of ours */
	bool unchosen;		 /* it stands in until some hardware is chosen or plugged in */
	bool follows_clock;	 /* see port_follows_clock() */
	uint32_t lacking_cycles; /* bit N: it cannot run type N, or is older than that */
	uint32_t access_ns;	 /* zero until it is measured */
	struct trace *trace;
	struct port_batch *submitted[PORT_MAX_SUBMITTED]; /* oldest first */
	unsigned int submitted_count;
};

#define PORT_KIND(name) extern const struct port_ops name##_ops;
#include "daemon/port/list.h"
#undef PORT_KIND

/* kinds.c: all of those, and then NULL. */
extern const struct port_ops *const port_kinds[];

static inline struct port *to_port(struct wire *w)
{
	return container_of(w, struct port, wire);
}

/* port.c: wire_pins.yield for a port that reports its failures in port->error. */
int port_yield(struct wire *w);

/*
 * port.c: what port_run() returns for @err, which is 0 or minus an errno.
 * A failed port is closed.
 */
int port_judge(struct port *port, int err, struct fault *fault);

/* submit.c: waits until no submitted batch is under way. */
void port_collect_all(struct port *port);

/* port.c: tell the log and the service manager how the port is doing, if that has changed. */
__attribute__((format(printf, 3, 4))) void port_announce(struct port *port, int priority,
							 const char *format, ...);
void port_announce_failure(struct port *port, const struct fault *fault);

/* port.c: says that @spec names no port, and returns XPLORER_ERR_INVALID. */
int port_refuse_name(const char *spec, struct fault *fault);

/* keys.c: takes one "key=value" of a spec. @value is NULL if it has no "=". */
typedef int port_key_fn(void *data, const char *key, const char *value, struct fault *fault);

/*
 * Reads "key=value,...".
 * It takes cart= and adapter= itself, and hands @other the rest with @data.
 */
int port_read_keys(struct port *port, const char *keys, port_key_fn *other, void *data,
		   struct fault *fault);

/* Reads "DEVICE,key=value,...", where no other key is allowed, and makes DEVICE the port's name. */
int port_read_device(struct port *port, const char *spec, struct fault *fault);

/* wall-clock.c: wire_pins.now_ns and wire_pins.sleep for real hardware. */
uint64_t wall_clock_now_ns(struct wire *w);
int wall_clock_sleep(struct wire *w, uint32_t ns);

/* batch-pins.c: wire_pins for a port that has port_ops.run. Each is a batch of one cycle. */
void batch_write_data(struct wire *w, uint8_t value);
void batch_write_control(struct wire *w, uint8_t value);
uint8_t batch_read_status(struct wire *w);
int batch_sleep(struct wire *w, uint32_t ns);

/* trace.c */
int trace_close(struct port *port, struct fault *fault);
void trace_flush(struct port *port);
/* The port's own pins, or those that record in front of them. */
const struct wire_pins *trace_choose_pins(const struct port *port);

#endif
