/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The helper's protocol. A request goes like this, with the status lines that the helper shows on
 * the left:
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
 * The console is frozen at that point, and stays so until the daemon resumes it.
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

/* A keyed stream has a new key after so many bytes. */
#define HELPER_KEYED_BYTES 254

/* Reads as the BIOS sets them. Its writes are timed for flash, and too slow for an answer. */
#define HELPER_WAIT_STATES 0x32
/* One more for each. What passes so has margin. */
#define HELPER_HANDICAP_WAIT_STATES 0x43

/* The image's last word is the hash of the others. So much of it runs before that is known. */
#define HELPER_UNCHECKED_SIZE 176

/*
 * A sequence of a packed write is a word with three counts, all of words. From the bottom: the
 * literals that follow it, the length of the match after those, and how far back that match begins.
 */
#define HELPER_MAX_LITERALS   0x3ff
#define HELPER_MAX_MATCH      0x1ff
#define HELPER_MATCH_SHIFT    10
#define HELPER_DISTANCE_SHIFT 19

#define HELPER_RUN_CELL_BITS 8
#define HELPER_RUN_CELL	     (1 << HELPER_RUN_CELL_BITS)
#define HELPER_SUM_CELL	     1024

/*
 * A burst's two times count sixteenths of a cycle, beyond what its code takes anyway: so many
 * cycles from an edge to the second nibble, on average, and from one nibble to the next.
 */
#define HELPER_BURST_UNITS	16
#define HELPER_BURST_MIN_LEAD	52
#define HELPER_BURST_MIN_PERIOD 26

#ifndef __ASSEMBLER__
#include <stdint.h>

enum helper_action {
	/* Takes @len bytes to @address + @gap. Sequences at their front then fill the gap. */
	HELPER_WRITE = 1,
	HELPER_READ = 2,
	/* A byte for each run cell: whether it only repeats the word before it, at first zero. */
	HELPER_FIND_RUNS = 3,
	/* The struct hash of each sum cell, by words. The last cell may be short. */
	HELPER_SUM = 4,
	/* Leaves for @address, with the cache flushed and the caller's return address. */
	HELPER_JUMP = 5,
	/* Calls @address with @arguments. The reply is the first @len bytes of the buffer. */
	HELPER_CALL = 6,
};

struct helper_request {
	uint8_t action;
	uint8_t wait_states; /* of the cart, from now on */
	uint8_t stream;	     /* 1 if the data or the reply goes unacknowledged */
	/* If not 0, the reply has bursts of this size, and its first burst comes twice. */
	uint8_t burst_bytes;
	uint32_t address;
	uint32_t len;
	union {
		struct {
			uint32_t gap;
			uint32_t data_crc;
		};
		uint32_t burst_times; /* the lead in its high half, and the period in its low */
		uint32_t arguments[2];
	};
	uint32_t crc; /* of all the above */
};
#endif

#endif
