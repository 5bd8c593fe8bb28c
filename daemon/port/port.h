/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A port runs batches of cycles, on hardware or against an emulated console. */
#ifndef DAEMON_PORT_PORT_H
#define DAEMON_PORT_PORT_H

#include "daemon/base/fault.h"
#include "wire/wire.h"

#include <stdio.h>

struct port;

/* What stands between the PC and the cart. The user names it: nothing probes for it. */
enum adapter {
	ADAPTER_NONE,
	ADAPTER_PPA,
	ADAPTER_COMMSLINK,
	ADAPTER_FIVEWIRE,
};

/* As the user writes it, and as a message calls it. */
const char *adapter_name(enum adapter adapter);
const char *adapter_title(enum adapter adapter);

/* Prints the specs that port_new() takes, for `xplorerd --help`. */
void port_print_usage(FILE *out);

/* Returns the spec of hardware that serves nothing but carts and is plugged in, or NULL. */
const char *port_plugged_in(void);

/* An emulated console is started at once. Hardware is not touched before port_open(). */
int port_new(const char *spec, struct port **port, struct fault *fault);

/* From now on every change of a pin is written to the VCD file @path. */
int port_trace(struct port *port, const char *path, struct fault *fault);

/* The same into @buf, as a string, until port_capture_end(). What does not fit is left out. */
int port_capture_begin(struct port *port, char *buf, size_t size, struct fault *fault);
void port_capture_end(struct port *port);

/* Puts a 0 into the adapter, as port_free() does too. */
void port_leave(struct port *port);

/* Frees the port. It fails if a file that the port was to write could not be written. */
int port_free(struct port *port, struct fault *fault);

/* Opens the port unless it is open. A port that went away can be opened again. */
int port_open(struct port *port, struct fault *fault);

/* Returns 0, XPLORER_ERR_TIMEOUT with @fault untouched, or XPLORER_ERR_NO_PORT. */
int port_run(struct port *port, struct xplorer_cycle *cycles, uint32_t count, struct fault *fault);

/* So many batches can be under way at once. */
#define PORT_MAX_SUBMITTED 2

/* A batch that runs while its caller goes on. It stays in place until it has been awaited. */
struct port_batch {
	struct xplorer_cycle *cycles;
	uint32_t count;
	int error; /* minus an errno, once it is over */
};

/* Whether the port can take a batch while another one runs. */
bool port_can_submit(const struct port *port);

/*
 * Starts @batch, or queues it behind the one that runs; if that fails, this one times out
 * untouched. The buffers that it reads are free at once. port_run() waits for all that was
 * submitted.
 */
int port_submit(struct port *port, struct port_batch *batch, struct fault *fault);

/* Waits for @batch, if it is under way. Returns whether all its cycles have run. */
bool port_await(struct port *port, const struct port_batch *batch);

/*
 * For a batch among @cycles that never reported, since the daemon died or the port failed: fills in
 * its progress if the hardware still knows it. Otherwise its cycles stay XPLORER_STAGE_RUNNING.
 */
void port_recall(struct port *port, struct xplorer_cycle *cycles, uint32_t count);

/* Whether the open port can run this type. A module or an adapter may be older than the daemon. */
bool port_has_cycle(const struct port *port, enum xplorer_cycle_type type);

/*
 * Whether hardware runs pairs of a long CLOCKED_RX, so fast that the console need not wait for it.
 */
bool port_follows_clock(const struct port *port);

/*
 * The time of one access inside a batch.
 * The first call measures it, by reading the status lines.
 */
int port_get_access_ns(struct port *port, uint32_t *ns, struct fault *fault);

/* The clock that the console lives by. */
uint64_t port_now_ns(struct port *port);

/* An emulated console runs only while it is given time: by the cycles, or by port_idle(). */
bool port_is_emulated(const struct port *port);
void port_idle(struct port *port, uint64_t ns);

/* Fails if the console is emulated and has stopped for good. The fault then says why. */
int port_check_console(struct port *port, struct fault *fault);

const char *port_name(const struct port *port);
const char *port_kind(const struct port *port);

/* The cart that the user named, or "". */
const char *port_cart(const struct port *port);
enum adapter port_adapter(const struct port *port);

/* Whether the adapter takes the exchange cycle, in place of all others. */
bool port_exchanges(const struct port *port);

/* Resets the console by a FiveWire cable's /INIT. Any other adapter is XPLORER_ERR_UNSUPPORTED. */
int port_pull_reset(struct port *port, struct fault *fault);

/* The number of the parallel port, or -1 if that is not known. */
int port_number(const struct port *port);

/* Whether both name the same hardware, by whichever driver. */
bool port_is_same(const struct port *port, const struct port *other);

/* Checks everything from the kernel to the port's own hardware. Returns whether it is usable. */
bool port_diagnose(struct port *port, struct findings *findings);

static inline struct xplorer_cycle cycle_on(enum xplorer_cycle_type type, void *buf, uint32_t len,
					    uint32_t timeout_us)
{
	return (struct xplorer_cycle){
		.type = type, .len = len, .buf = (uintptr_t)buf, .timeout_us = timeout_us
	};
}

static inline struct xplorer_cycle cycle_wait(uint8_t mask, uint8_t levels, uint32_t timeout_us)
{
	return (struct xplorer_cycle){ .type = XPLORER_CYCLE_WAIT,
				       .arg = XPLORER_WAIT_FOR(mask, levels),
				       .timeout_us = timeout_us };
}

static inline struct xplorer_cycle cycle_select(bool high)
{
	struct xplorer_cycle cycle = { .type = XPLORER_CYCLE_CONTROL, .arg = WIRE_LINES_IDLE };

	if (high)
		cycle.arg |= XPLORER_LINE_SEL;
	return cycle;
}

static inline struct xplorer_cycle cycle_data(uint8_t *buf, uint32_t len, uint32_t pause_ns)
{
	return (struct xplorer_cycle){
		.type = XPLORER_CYCLE_DATA, .len = len, .buf = (uintptr_t)buf, .arg = pause_ns
	};
}

static inline struct xplorer_cycle cycle_pause(uint32_t ns)
{
	return (struct xplorer_cycle){ .type = XPLORER_CYCLE_PAUSE, .arg = ns };
}

#endif
