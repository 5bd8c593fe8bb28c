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

/* Behind an adapter every byte is acknowledged, so that port has no keyed stream and no bursts. */
#ifdef PORT_EXCHANGES
#define PORT_STREAMS false
#else
#define PORT_STREAMS true
#endif

/* A run reads no memory, and each byte of the helper that it leaves out saves five accesses. */
#ifdef HELPER_FOR_RUNS
#define HELPER_READS false
#else
#define HELPER_READS true
#endif

/* Waits for the clock to be low, and shows HELPER_DONE. */
void port_greet(void);

void port_show(uint32_t status);

/* Shows @status meanwhile. */
uint32_t port_take(void *to, uint32_t len, uint32_t status);

/* Takes an even number of bytes, unacknowledged. Its CRC goes on from @crc. */
uint32_t port_take_keyed(void *to, uint32_t len, uint32_t crc);

uint32_t port_give(const void *from, uint32_t len, bool stream);

/* Gives @size bytes for each edge. @times is as in struct helper_request. */
uint32_t port_give_bursts(const void *from, uint32_t len, uint32_t size, uint32_t times);

#endif
