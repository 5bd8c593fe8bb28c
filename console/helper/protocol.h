/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The helper's protocol; docs/helper.md tells the whole story. A request goes like this, with the
 * status lines that the helper shows on the left:
 *
 *	any		the PC sends a struct helper_request, acknowledged
 *	HELPER_READY	the PC sends the data of a write
 *	HELPER_WORKING
 *	HELPER_DONE	the PC fetches the reply, and then the seal, acknowledged
 *
 * The seal is the CRC of the data or the reply, xor the request's own CRC. Words are
 * little-endian, and each CRC is the CRC-32 of zlib.
 *
 * The helper leaves when /SEL rises, when the PC falls silent, and when a request fails its CRC.
 */
#ifndef CONSOLE_HELPER_PROTOCOL_H
#define CONSOLE_HELPER_PROTOCOL_H

/* Each adds one line to the last, so lines that settle apart cannot show one too early. */
#define HELPER_READY   0x1
#define HELPER_WORKING 0x3
#define HELPER_DONE    0x7 /* also its greeting */

/* A wait looks at /SEL after so many rounds, 0.2 ms, and gives up after so many looks, 0.1 s. */
#define HELPER_ROUNDS 512
#define HELPER_LOOKS  512

/* The image's last word is the hash of the others. So much of it runs before that is known. */
#define HELPER_UNCHECKED_SIZE 176

#define HELPER_RUN_CELL 256
#define HELPER_SUM_CELL 1024

#ifndef __ASSEMBLER__
#include <stdint.h>

enum helper_action {
	/* Takes @len bytes to @address + @gap. LZ4 sequences at their front then fill the gap. */
	HELPER_WRITE = 1,
	HELPER_READ = 2,
	/* A byte for each run cell: whether it only repeats the word before it, at first zero. */
	HELPER_FIND_RUNS = 3,
	/* The CRC of each sum cell. The last may be short. */
	HELPER_SUM = 4,
	/* Leaves for @address, with the cache flushed and the caller's return address. */
	HELPER_JUMP = 5,
	/* Calls @address as a function. */
	HELPER_CALL = 6,
};

enum helper_flag {
	HELPER_STREAM = 1 << 0,	  /* the data or the reply goes unacknowledged */
	HELPER_HANDICAP = 1 << 1, /* with more wait states: what passes so has margin */
};

struct helper_request {
	uint16_t action;
	uint16_t flags;
	uint32_t address;
	uint32_t len;
	uint32_t gap;
	uint32_t data_crc;
	uint32_t crc; /* of all the above */
};
#endif

#endif
