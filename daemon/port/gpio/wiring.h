/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which line of a GPIO chip goes to which pin of the cart. */
#ifndef DAEMON_PORT_GPIO_WIRING_H
#define DAEMON_PORT_GPIO_WIRING_H

#include "daemon/port/port.h"

/* The outputs are the data lines in the order of their bits, and /SEL. The inputs are a nibble. */
enum signal {
	SIGNAL_D0,
	SIGNAL_D7 = SIGNAL_D0 + 7,
	SIGNAL_SEL,
	SIGNAL_SLCT,
	SIGNAL_PE,
	SIGNAL_BUSY,
	SIGNAL_ACK,
	SIGNAL_COUNT,
	FIRST_INPUT = SIGNAL_SLCT,
};

struct wiring {
	uint32_t chip;		      /* the N of /dev/gpiochipN */
	uint32_t lines[SIGNAL_COUNT]; /* their offsets on that chip */
};

/* The key that names @signal's line in a spec. */
const char *wiring_key(enum signal signal);

/* Reads "CHIP,key=value,...". The keys cart= and adapter= go to @port. */
int wiring_read(struct wiring *wiring, struct port *port, const char *args, struct fault *fault);

#endif
