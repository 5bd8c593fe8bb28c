/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The flash chips that are found in cheat carts. A new one is a row in chip.c. */
#ifndef FORMATS_FLASH_CHIP_H
#define FORMATS_FLASH_CHIP_H

#include <stddef.h>
#include <stdint.h>

/* The commands that write a chip. */
enum flash_family {
	FLASH_FAMILY_PAGE,    /* JEDEC: a page is loaded, and erases and programs itself */
	FLASH_FAMILY_SECTOR,  /* JEDEC: a sector is erased, and then programmed byte by byte */
	FLASH_FAMILY_SST39,   /* the same, without a status bit for failure */
	FLASH_FAMILY_SST29SF, /* that, with commands at 555h and 2AAh and another for the erase */
	FLASH_FAMILY_SST28, /* sectors, with two-byte commands, once seven reads have unlocked it */
	FLASH_FAMILY_12V,   /* needs a voltage that the console lacks */
};

struct flash_chip {
	uint16_t id; /* the maker's byte, then the device's */
	const char *name;
	uint32_t size;
	uint32_t page; /* the smallest unit that can be erased */
	enum flash_family family;
	const char *sources; /* that agree on this row */
};

extern const struct flash_chip flash_chips[];
extern const size_t flash_chip_count;

/*
 * Each returns NULL for a chip that is not known. SST gave some IDs out twice: the first is for an
 * ID that was asked for at 5555h, and the second for one that was asked for at 555h.
 */
const struct flash_chip *flash_chip_find(uint16_t id);
const struct flash_chip *flash_chip_find_at_555(uint16_t id);

#endif
