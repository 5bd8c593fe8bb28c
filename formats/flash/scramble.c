// SPDX-License-Identifier: LGPL-2.1-or-later
/* The order of the address lines is that in the firmware's own code for writing the chips. */
#include "formats/flash/scramble.h"

#include <string.h>

/* For each bit of the plain offset, the bit of the scrambled offset that it comes from. */
static const uint8_t lines[] = { 0, 5, 10, 12, 7, 11, 8, 2, 3, 1, 4, 9, 6 };

/* These bits of the plain offset are also inverted. */
#define INVERTED 0x0f88u

uint32_t flash_scramble_source(uint32_t offset)
{
	uint32_t source = offset - offset % FLASH_SCRAMBLE_BLOCK;

	for (size_t bit = 0; bit < sizeof(lines); bit++)
		source |= (offset >> lines[bit] & 1) << bit;
	return source ^ INVERTED;
}

void flash_scramble(uint8_t *bytes, size_t len)
{
	uint8_t plain[FLASH_SCRAMBLE_BLOCK];

	for (; len >= sizeof(plain); bytes += sizeof(plain), len -= sizeof(plain)) {
		memcpy(plain, bytes, sizeof(plain));
		for (uint32_t at = 0; at < sizeof(plain); at++)
			bytes[at] = plain[flash_scramble_source(at)];
	}
}

void flash_unscramble(uint8_t *bytes, size_t len)
{
	uint8_t scrambled[FLASH_SCRAMBLE_BLOCK];

	for (; len >= sizeof(scrambled); bytes += sizeof(scrambled), len -= sizeof(scrambled)) {
		memcpy(scrambled, bytes, sizeof(scrambled));
		for (uint32_t at = 0; at < sizeof(scrambled); at++)
			bytes[flash_scramble_source(at)] = scrambled[at];
	}
}
