/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The CRC-32 of zlib. */
#ifndef CONSOLE_N64_CRC_H
#define CONSOLE_N64_CRC_H

#include <stdint.h>

/* The table is no part of the image, so a program makes it first. */
void crc_make_table(void);

/* @crc is that of the bytes before, or 0. */
uint32_t crc_add(uint32_t crc, const volatile uint8_t *bytes, uint32_t len);

#endif
