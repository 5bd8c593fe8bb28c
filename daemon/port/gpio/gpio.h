/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cart on the pins of a board such as a Raspberry Pi. */
#ifndef DAEMON_PORT_GPIO_GPIO_H
#define DAEMON_PORT_GPIO_GPIO_H

#include "daemon/port/backend.h"
#include "daemon/port/gpio/lines.h"

struct gpio {
	struct wiring wiring;
	struct lines lines;
	uint32_t outputs;      /* their levels, by enum signal */
	uint8_t nibble;	       /* as it was last read */
	bool has_events;       /* the chip can report a rising /ACK */
	bool watching;	       /* and does so now */
	uint32_t quick_writes; /* since the last sleep */
};

static inline struct gpio *gpio_of(const struct port *port)
{
	return port->state;
}

/* pins.c: the wire_pins. */
void gpio_write_data(struct wire *w, uint8_t value);
void gpio_write_control(struct wire *w, uint8_t value);
uint8_t gpio_read_status(struct wire *w);
int gpio_sleep_until_ack(struct wire *w, uint32_t ns, uint8_t *status);

#endif
