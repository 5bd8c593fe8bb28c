/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packing a block so that the console can unpack it in the block's own place. */
#ifndef DAEMON_CART_HELPER_PACK_H
#define DAEMON_CART_HELPER_PACK_H

#include <stdint.h>

#define PACK_MAX_SIZE 32768

/*
 * Fills @packed, which has room for @len bytes, and returns their number: LZ4 sequences for the
 * front of @bytes, then the rest as it is. Placed so that it ends where the block ends, the output
 * of the sequences catches up with them just as they are used up. There are as many of them as
 * save the most time when sending a byte takes @byte_ns, and that may be none.
 */
uint32_t pack_block(const uint8_t *bytes, uint32_t len, uint32_t byte_ns, uint8_t *packed);

#endif
