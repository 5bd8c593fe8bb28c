// SPDX-License-Identifier: GPL-2.0-or-later
#include "console/n64/crc.h"

#define POLYNOMIAL 0xedb88320

static uint32_t table[256];

void crc_make_table(void)
{
	for (uint32_t byte = 0; byte < 256; byte++) {
		uint32_t value = byte;

		for (int bit = 0; bit < 8; bit++)
			value = value >> 1 ^ (value & 1) * POLYNOMIAL;
		table[byte] = value;
	}
}

uint32_t crc_add(uint32_t crc, const volatile uint8_t *bytes, uint32_t len)
{
	crc = ~crc;
	while (len--)
		crc = crc >> 8 ^ table[(crc ^ *bytes++) & 0xff];
	return ~crc;
}
