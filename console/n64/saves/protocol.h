/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The program that reads and writes an N64's save memories. It does not talk to the PC. The PC puts
 * a job and its data into RAM, has the program called, and fetches the result when the cart answers
 * again. So a fault of the cable leaves a write whole or not begun. A reset, a loss of power or
 * SAVES_FAILED can leave it half done, and a FlashRAM's whole sector erased. All words are
 * big-endian.
 */
#ifndef CONSOLE_N64_SAVES_PROTOCOL_H
#define CONSOLE_N64_SAVES_PROTOCOL_H

#include "console/n64/layout.h"

/* The words at SAVES_JOB. */
enum saves_word {
	SAVES_OPERATION,
	SAVES_MEMORY,
	SAVES_OFFSET, /* both are whole units of the memory */
	SAVES_LENGTH,
	SAVES_CRC, /* CRC-32 of the words above, and then of a write's data */

	SAVES_STATUS, /* the PC sets SAVES_WAITING; with any other the program does nothing */
	SAVES_SIZE,
	SAVES_CHIP_ID,	/* of a FlashRAM */
	SAVES_DATA_CRC, /* of a read's data */
	SAVES_WORDS
};

enum saves_operation {
	SAVES_PROBE,
	SAVES_READ,
	SAVES_WRITE,
};

enum saves_memory {
	SAVES_PAK_1,
	SAVES_PAK_2,
	SAVES_PAK_3,
	SAVES_PAK_4,
	SAVES_SRAM,
	SAVES_EEPROM,
	SAVES_FLASHRAM,
	SAVES_MEMORIES
};

enum saves_status {
	SAVES_WAITING,
	SAVES_DONE,
	SAVES_BAD_JOB, /* its CRC or its range; nothing was touched */
	SAVES_NO_CONTROLLER,
	SAVES_ABSENT,
	SAVES_UNKNOWN_CHIP,
	SAVES_FAILED, /* the memory fell silent, reported an error, or never read the same */
};

#define SAVES_PAK_UNIT	    32
#define SAVES_SRAM_UNIT	    8
#define SAVES_EEPROM_UNIT   8
#define SAVES_FLASHRAM_UNIT 128

#endif
