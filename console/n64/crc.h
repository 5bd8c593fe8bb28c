/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The CRC-32 of zlib. */
#ifndef CONSOLE_N64_CRC_H
#define CONSOLE_N64_CRC_H

#include <stdint.h>

/* The table is no part of the image, so a program makes it first. */
void crc_make_table(void);

/* @crc is that of the bytes before, or 0. */
uint32_t crc_add(uint32_t crc, const volatile uint8_t *bytes, uint32_t len);

/* On the cable a CRC has four bytes, big-endian, at any alignment. */
static inline uint32_t crc_get(const uint8_t *bytes)
{
	return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static inline void crc_put(uint8_t *bytes, uint32_t crc)
{
	for (uint32_t i = 0; i < 4; i++)
		bytes[i] = crc >> (24 - 8 * i);
}

#endif
