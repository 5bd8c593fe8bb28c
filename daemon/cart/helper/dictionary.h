/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The PC's copy of the dictionary of console/packer/protocol.h, and the coding of words by it. */
#ifndef DAEMON_CART_HELPER_DICTIONARY_H
#define DAEMON_CART_HELPER_DICTIONARY_H

#include "console/packer/protocol.h"

#include <stdbool.h>
#include <stdint.h>

/* It begins as zeros. */
struct dictionary {
	uint32_t words[PACKER_SLOTS];
	uint8_t successors[PACKER_SLOTS];
};

/* Takes in the whole groups among @bytes as the packer would, and returns their packed size. */
uint32_t dictionary_measure(struct dictionary *dictionary, const uint8_t *bytes, uint32_t len);

/*
 * Unpacks the output of one call into @len bytes, which are whole groups. Returns false unless that
 * uses up exactly @packed_len bytes, and the words add up to @sum.
 */
bool dictionary_unpack(struct dictionary *dictionary, const uint8_t *packed, uint32_t packed_len,
		       uint8_t *bytes, uint32_t len, uint32_t sum);

#endif
