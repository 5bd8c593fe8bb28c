/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pin-level cycles. One source, compiled into the module and the daemon. */
#ifndef WIRE_WIRE_H
#define WIRE_WIRE_H

#ifdef __KERNEL__
#include <linux/errno.h>
#include <linux/stddef.h>
#include <linux/types.h>
#else
#include "wire/userland.h"
#endif

#include "kmod/uapi/xplorer.h"

struct wire;

/* /SEL rests low. /INIT stays high: a FiveWire cable ties it to the console's reset. */
#define WIRE_LINES_IDLE (XPLORER_LINE_STROBE | XPLORER_LINE_AUTOFD | XPLORER_LINE_INIT)

/* Shorter pauses than this are not worth a trip through the scheduler. */
#define WIRE_SHORT_NS 20000

/* A PC port's registers, inversions and all, and its clock. An int is 0 or minus an errno. */
struct wire_pins {
	void (*write_data)(struct wire *w, u8 value);
	void (*write_control)(struct wire *w, u8 value);
	u8 (*read_status)(struct wire *w);
	u64 (*now_ns)(struct wire *w);

	/* Lets @ns pass. An error ends the cycle. */
	int (*sleep)(struct wire *w, u32 ns);

	/* Called between two bytes. An error ends the cycle. */
	int (*yield)(struct wire *w);

	/* Optional: sleeps until /ACK is high, or for @ns, and gives the status register then. */
	int (*sleep_until_ack)(struct wire *w, u32 ns, u8 *status);

	/* Optional: stands in for wire_request() where /ACK is going to rise. */
	int (*request_rise)(struct wire *w, u8 request, u8 *nibble);

	/*
	 * Optional: runs the start of a CLOCKED_RX in hardware. It leaves "done" even, and wire/
	 * fetches the rest.
	 */
	int (*fetch_clocked)(struct wire *w, u8 *buf);

	/* Optional: keeps interrupts from stalling a burst. Only short sleeps come meanwhile. */
	void (*mask_interrupts)(struct wire *w, bool masked);

	/* Optional, for the exchange alone: lets go of the data lines, and reads them. */
	void (*reverse_data)(struct wire *w, bool reverse);
	u8 (*read_data)(struct wire *w);
};

struct wire {
	const struct wire_pins *pins;
	struct xplorer_cycle *cycle; /* the one that runs */
	u64 silent_ns; /* how long the waits have taken since a pin last rose for us */
	u32 lag_ns;    /* how long the cart took over its last answer */
	u16 sum;
	bool ack_is_stale; /* RxFaster has left its last nibble on the lines */
	u8 lines;	   /* XPLORER_LINE_* */
};

/* Bit N is set for each cycle type N. */
u32 wire_cycle_types(void);

/* Returns 0, or -EINVAL if @cycle is malformed. */
int wire_check(const struct xplorer_cycle *cycle);

/* What a checked @cycle does with its buffer. */
bool wire_reads_buffer(const struct xplorer_cycle *cycle);
bool wire_fills_buffer(const struct xplorer_cycle *cycle);

/* Puts the PC's outputs to rest. */
void wire_idle(struct wire *w);

/*
 * Runs checked cycles until one fails; cycle N's buffer is @buffers[N]. Their progress is kept
 * true at every pin change, so it can be read after the process has died.
 */
int wire_run(struct wire *w, struct xplorer_cycle *cycles, u8 *const *buffers, u32 count);

/* The pin levels in a status register, and the other way round. */
u8 wire_nibble(u8 status);
u8 wire_status(u8 nibble);

/* Waits until the pins in @mask show @levels, and gives all four as they were then. */
int wire_await(struct wire *w, u8 mask, u8 levels, u8 *nibble);

/* Puts @request on the data lines, and waits for /ACK to be @ack. */
int wire_request(struct wire *w, u8 request, u8 ack, u8 *nibble);

#endif
