/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the helper needs of a cart: all that knows its ports. Each routine begins and ends with the
 * clock low, and calls helper_leave() if the PC falls silent or wants the firmware. Those that
 * return a word return the CRC-32 of their bytes, by the table in the scratchpad.
 */
#ifndef CONSOLE_HELPER_PORT_H
#define CONSOLE_HELPER_PORT_H

#include <stdbool.h>
#include <stdint.h>

/* Waits for the clock to be low, and shows HELPER_DONE. */
void port_greet(void);

void port_show(uint32_t status);

/* Shows @status meanwhile. */
uint32_t port_take(void *to, uint32_t len, uint32_t status);

/* Takes the whole groups of @len bytes, unacknowledged. Returns where the rest belongs. */
uint8_t *port_take_stream(void *to, uint32_t len);

uint32_t port_give(const void *from, uint32_t len, bool stream);

#endif
