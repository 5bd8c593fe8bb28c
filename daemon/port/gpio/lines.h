/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The cable's lines, as the kernel's GPIO character device lends them. Functions that return an
 * int return 0 or minus an errno.
 */
#ifndef DAEMON_PORT_GPIO_LINES_H
#define DAEMON_PORT_GPIO_LINES_H

#include "daemon/port/gpio/wiring.h"

#include <linux/gpio.h>

struct lines {
	char label[GPIO_MAX_NAME_SIZE]; /* of the chip */
	uint32_t count;			/* of all lines on the chip */
	int outputs_fd;
	int inputs_fd;

	/* After ERANGE or EBUSY: whose line the chip lacks or has lent, and who has it. */
	enum signal refused;
	char holder[GPIO_MAX_NAME_SIZE];
};

/* Takes the lines of @wiring from the chip at @path, and drives all outputs low. */
int lines_open(struct lines *lines, const char *path, const struct wiring *wiring);
void lines_close(struct lines *lines);

/* Bit N is the output whose enum signal is N. Only those in @mask change. */
int lines_set(const struct lines *lines, uint32_t mask, uint32_t levels);
int lines_get(const struct lines *lines, uint8_t *nibble);

/* Switches the events for a rising /ACK on or off. */
int lines_watch_ack(const struct lines *lines, bool watch);

/* Sleeps until there is such an event, or for @ns. It takes the events that have come. */
int lines_await_ack(const struct lines *lines, uint32_t ns);

#endif
