// SPDX-License-Identifier: GPL-2.0-or-later
/* The firmware's frame_crc32(). It goes by words, since the CPU is what limits a write. */
#include "bridge/frame.h"

#define POLYNOMIAL 0xedb88320

typedef uint32_t __attribute__((may_alias)) word;

/* Table N has the CRC of a byte that is followed by N zeros. */
static uint32_t tables[sizeof(word)][256];

static __attribute__((constructor)) void fill_tables(void)
{
	for (uint32_t byte = 0; byte < 256; byte++) {
		uint32_t crc = byte;

		for (size_t zeros = 0; zeros < sizeof(word); zeros++) {
			for (int bit = 0; bit < 8; bit++)
				crc = crc >> 1 ^ (crc & 1) * POLYNOMIAL;
			tables[zeros][byte] = crc;
		}
	}
}

uint32_t frame_crc32(uint32_t crc, const void *bytes, size_t len)
{
	const uint8_t *at = bytes, *end = at + len;

	crc = ~crc;
	if ((uintptr_t)at % sizeof(word) == 0) {
		for (const uint8_t *stop = end - len % sizeof(word); at != stop;
		     at += sizeof(word)) {
			crc ^= *(const word *)at;
			crc = tables[3][crc & 0xff] ^ tables[2][crc >> 8 & 0xff] ^
			      tables[1][crc >> 16 & 0xff] ^ tables[0][crc >> 24];
		}
	}
	while (at != end)
		crc = crc >> 8 ^ tables[0][(crc ^ *at++) & 0xff];
	return ~crc;
}
