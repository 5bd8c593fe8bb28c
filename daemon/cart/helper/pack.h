/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packing a block so that the console can unpack it in the block's own place. */
#ifndef DAEMON_CART_HELPER_PACK_H
#define DAEMON_CART_HELPER_PACK_H

#include <stdint.h>

#define PACK_MAX_SIZE 32768

struct packed {
	uint32_t len;
	uint32_t unpack_ns;
	uint8_t bytes[PACK_MAX_SIZE];
};

/*
 * Packs a block for an address that is a multiple of 4: sequences for the front of @bytes, then the
 * rest as it is. Placed so that it ends where the block ends, the output of the sequences catches
 * up with them just as they are used up. There are as many of them as save the most time when
 * sending a byte takes @byte_ns, and that may be none.
 */
void pack_block(const uint8_t *bytes, uint32_t len, uint32_t byte_ns, struct packed *packed);

#endif
