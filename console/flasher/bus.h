/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reaching a flash chip, for the probe and the flasher alike. */
#ifndef CONSOLE_FLASHER_BUS_H
#define CONSOLE_FLASHER_BUS_H

#include "console/flasher/protocol.h"
#include "console/hardware.h"

#include <stdbool.h>

enum jedec_command {
	JEDEC_ERASE_SMALL_SECTOR = 0x20,
	JEDEC_ERASE_SECTOR = 0x30,
	JEDEC_OLD_READ_ID = 0x60, /* after JEDEC_ERASE */
	JEDEC_ERASE = 0x80,
	JEDEC_READ_ID = 0x90,
	JEDEC_PROGRAM = 0xa0,
	JEDEC_RESET = 0xf0,
};

/* Where a sequence's first byte goes. Its second goes to half that address. */
enum jedec_address {
	JEDEC_AT_5555 = 0x5555,
	JEDEC_AT_555 = 0x555, /* the SST29SF's */
};

#define SST28_RESET 0xff

/* The helper's CRC table is in the scratchpad, and the flasher makes the same. */
#define flash_crc_table ((uint32_t *)SCRATCHPAD)

/* Sets the cart's wait states for flash, and returns the register as it was. */
uint32_t flash_slow_down(void);

/* Sets the cart's latch so that @window shows. */
volatile uint8_t *flash_open(const struct flash_window *window);

/* No chip decodes more than 15 bits of these addresses, so they work in any of its windows. */
void jedec_unlock(volatile uint8_t *window, enum jedec_address at);
void jedec_command(volatile uint8_t *window, enum jedec_address at, enum jedec_command command);

/* Waits for at least @us. */
void flash_pause(uint32_t us);

/* Goes on from @crc, as zlib's crc32() does. */
uint32_t flash_crc(uint32_t crc, const volatile uint8_t *bytes, uint32_t len);

#endif
