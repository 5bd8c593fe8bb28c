/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The flash chips that a cart may carry, as their data sheets describe them. */
#ifndef SIM_CHIP_MODELS_H
#define SIM_CHIP_MODELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum sim_command_set {
	SIM_SET_PAGE,	 /* JEDEC sequences; a page erases itself as it is programmed */
	SIM_SET_AMD,	 /* JEDEC sequences; sectors are erased, and bytes programmed */
	SIM_SET_SST,	 /* the same, one sector at a time and without a flag for failure */
	SIM_SET_SST28,	 /* commands of two bytes, and protection by seven reads */
	SIM_SET_12_VOLT, /* commands of two bytes, which half work on 5 V */
};

enum sim_quirk {
	SIM_SHORT_ID = 0x01,	     /* AAh 55h 90h */
	SIM_LONG_ID = 0x02,	     /* AAh 55h 80h AAh 55h 60h */
	SIM_ALWAYS_PROTECTED = 0x04, /* the protection cannot be switched off */
	SIM_LOSES_UNLOADED = 0x08,   /* a page's other bytes end undefined, not as FFh */
	SIM_SMALL_SECTOR = 0x10,     /* sequences go to 555h and 2AAh, and 20h erases a sector */
	SIM_ID_MODE_BY_KEY = 0x20,   /* the key id_mode applies; see page.c */
};

/* Times are in microseconds. */
struct sim_family {
	enum sim_command_set set;
	uint8_t quirks;
	uint16_t command_mask; /* the address lines that an unlock sequence compares */
	uint32_t load_us;      /* the longest gap within a page, or between sectors to erase */
	uint32_t program_us, sector_erase_us, chip_erase_us;
	uint32_t id_us;	     /* to enter ID mode, and to leave it */
	uint32_t refusal_us; /* busy after a write that the protection refused */
};

struct sim_chip_model {
	const char *name;
	uint8_t maker, device;
	uint32_t size;
	uint32_t unit; /* the page, or the sector */
	const struct sim_family *family;
};

#define SIM_NO_SOCKET	 UINT8_MAX	 /* one chip select, so the first chip has a mirror */
#define SIM_EMPTY_SOCKET (UINT8_MAX - 1) /* two, and open bus behind the second */

extern const struct sim_chip_model sim_chip_models[];

/* Parses "A" or "A+B" into two rows of the table. Returns 0, or -1 with the reason in @why. */
int sim_chip_models_parse(const char *text, uint8_t *rows, char *why, size_t why_size);

#endif
