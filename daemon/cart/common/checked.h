/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Reads and writes that can be relied on. A firmware's sum misses two errors that cancel, and any
 * error in the address. So whatever no CRC guards gets a second look: a read is repeated until
 * copies agree, and a write is read back. A driver gets this without asking; see enum cart_guard.
 */
#ifndef DAEMON_CART_COMMON_CHECKED_H
#define DAEMON_CART_COMMON_CHECKED_H

#include "daemon/cart/cart.h"

/* As the driver's read and write. */
cart_read_fn checked_read;
cart_write_fn checked_write;

/* Whether a transfer at @address would get a second look just now. */
bool checked_looks_twice(struct cart *cart, uint32_t address, uint32_t flags);

#endif
