// SPDX-License-Identifier: GPL-2.0-or-later
/* The firmware's frame_crc32(). */
#include "bridge/frame.h"

#define POLYNOMIAL 0xedb88320

static uint32_t table[256];

static __attribute__((constructor)) void fill_table(void)
{
	for (uint32_t byte = 0; byte < 256; byte++) {
		uint32_t crc = byte;

		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? POLYNOMIAL : 0);
		table[byte] = crc;
	}
}

uint32_t frame_crc32(uint32_t crc, const void *bytes, size_t len)
{
	const uint8_t *at = bytes;

	crc = ~crc;
	while (len--)
		crc = crc >> 8 ^ table[(uint8_t)(crc ^ *at++)];
	return ~crc;
}
