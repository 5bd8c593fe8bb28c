/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the PC asks of the flash code, in little-endian words. A query looks at the flash:
 * console/routine/flash.c answers it, as the helper's routine or inside the flasher. An order
 * writes the flash, and is for the flasher alone.
 *
 * That code knows chips and no board. The PC tells it where each bank is.
 */
#ifndef CONSOLE_FLASHER_PROTOCOL_H
#define CONSOLE_FLASHER_PROTOCOL_H

#include <stdint.h>

#include "console/layout.h"

#define FLASH_WINDOWS	  4
#define FLASH_WINDOW_SIZE 0x20000

/* 128 KB of flash or SRAM, which show at @address while @latch is in the cart's latch. */
struct flash_window {
	uint32_t address;
	uint32_t latch_port; /* 0 on a board that has no latch */
	uint32_t latch;
};

enum flash_action {
	FLASH_ANSWERED = 0,
	/* Puts the chip behind the first window into ID mode and back, and watches all windows. */
	FLASH_PROBE = 1,
	/* Counts the windows that are RAM of their own. It writes to them, and puts all back. */
	FLASH_COUNT_RAM = 2,
	/* Of the first window: one cell's bytes, or the CRC-32 of each of FLASH_SUM_CELLS. */
	FLASH_READ = 3,
	FLASH_SUM = 4,
	/* For the flasher: carries out its order. */
	FLASH_BURN = 5,
	/* FLASH_PROBE with commands at 555h. A page chip without protection would store them. */
	FLASH_PROBE_AT_555 = 6,
};

#define FLASH_CELL_SIZE	  2048
#define FLASH_SUM_CELLS	  16
#define FLASH_SAMPLE_SIZE 16

/* The start of a window. */
struct flash_samples {
	uint8_t before[FLASH_SAMPLE_SIZE];
	uint8_t during[FLASH_SAMPLE_SIZE];
	uint8_t after[FLASH_SAMPLE_SIZE];
};

struct flash_query {
	uint32_t action;
	struct flash_window windows[FLASH_WINDOWS];
	union {
		struct flash_samples samples[FLASH_WINDOWS];
		uint32_t count;
		uint8_t bytes[FLASH_CELL_SIZE];
		uint32_t crcs[FLASH_SUM_CELLS];
	} answer;
};

_Static_assert(sizeof(struct flash_query) <= ROUTINE_BUFFER_SIZE, "a query must fit the buffer");

enum flash_algorithm {
	FLASH_BY_PAGES = 1,
	FLASH_BY_SECTORS = 2,
	FLASH_BY_SST28 = 3,
	FLASH_BY_SST39 = 4,
	FLASH_BY_SST29SF = 5,
};

struct flash_bank {
	struct flash_window window;
	uint32_t algorithm;
	uint32_t page; /* the least that can be erased */
};

enum flash_verdict {
	FLASH_NOT_BEGUN = 0,
	FLASH_DAMAGED = 1, /* the order or the image fails its CRC, and nothing was touched */
	FLASH_WRITTEN = 2,
	FLASH_WORN = 3,	 /* all is written but a few bytes */
	FLASH_STUCK = 4, /* a page took no write, so the rest was not tried */
};

struct flash_outcome {
	uint32_t verdict;
	uint32_t bad_bytes;
	uint32_t offset, seen; /* of the first of them */
};

/* A step is the offset of a page, which gets the image's bytes, or with this bit is erased. */
#define FLASH_STEP_ERASE 1

struct flash_order {
	struct flash_outcome outcome;
	uint32_t crc; /* of all that follows, up to the last step */
	uint32_t image_len, image_crc;
	struct flash_bank banks[FLASH_WINDOWS];
	uint32_t step_count;
	uint32_t steps[];
};

/*
 * The flasher waits for nothing on the cable. It only looks at the data lines, at least every
 * FLASHER_REPORT_US, and shows FLASHER_NO but for these values:
 *
 *	FLASHER_ASK		FLASHER_YES, and it notes how many steps are done
 *	FLASHER_ASK_BIT + n	FLASHER_YES if bit n of that number is set
 *
 * Recovery puts neither on the lines, so it never sees them move.
 */
#define FLASHER_NO	  0x5
#define FLASHER_YES	  0x6
#define FLASHER_ASK	  0x9b
#define FLASHER_ASK_BIT	  0xb0
#define FLASHER_BITS	  13
#define FLASHER_REPORT_US 1500

#endif
