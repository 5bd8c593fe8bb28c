/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which firmware a flash image holds. A new one is a row in firmware.c. */
#ifndef FORMATS_FLASH_FIRMWARE_H
#define FORMATS_FLASH_FIRMWARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FIRMWARE_MAX_BOARDS 2
#define FIRMWARE_BANK_SIZE  0x10000

/* Stock firmware's header has the address of its banner, and the banner that of its cheats. */
#define FLASH_BANNER_POINTER_AT	  0x7c
#define FLASH_BANNER_SIZE	  0x40
#define FLASH_DATABASE_POINTER_AT 0xb8

struct flash_firmware {
	char name[80]; /* with its version, in printable ASCII */
	bool is_known;
	bool looks_cut; /* it fills banks, and this image ends inside one */
	/* Those on which this project can talk to it, as struct flash_board names them; or NULL. */
	const char *boards[FIRMWARE_MAX_BOARDS];
	const char *setup; /* what the user has to do before that works, or NULL */
	/* Where it rewrites its own flash. The length is 0 if no such place is known. */
	uint32_t settings_at, settings_len;
	bool fills_banks; /* each known build is a multiple of FIRMWARE_BANK_SIZE long */
	bool keeps_saves; /* a Saturn's, from 20000h on */
};

/* Takes any bytes. An .fcd must have been made plain. */
void flash_firmware_identify(const uint8_t *image, size_t len, struct flash_firmware *firmware);

bool flash_firmware_talks_on(const struct flash_firmware *firmware, const char *board);

/* The offset in the flash of a PlayStation's @address. It is huge for one that lies elsewhere. */
uint32_t flash_offset_of(uint32_t address);
bool flash_is_stock_banner(const uint8_t *image, size_t len, uint32_t offset);

#endif
