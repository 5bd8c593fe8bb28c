/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An Xplorer64's flash as its chips hold it, and as a chip programmer reads it. */
#ifndef FORMATS_FLASH_SCRAMBLE_H
#define FORMATS_FLASH_SCRAMBLE_H

#include <stddef.h>
#include <stdint.h>

/* The cart's address lines move half words about, within blocks of this size. */
#define FLASH_SCRAMBLE_BLOCK 0x2000u

/* Where the plain image has the byte that the scrambled one has at @offset. */
uint32_t flash_scramble_source(uint32_t offset);

/* Both work in place, on the whole blocks from an image's start. */
void flash_scramble(uint8_t *bytes, size_t len);
void flash_unscramble(uint8_t *bytes, size_t len);

#endif
