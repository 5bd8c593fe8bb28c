/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The loader's protocol. It takes the console over from the firmware, so that a program may cover
 * the firmware's RAM, and speaks in the firmware's Tx and Rx cycles:
 *
 *	Tx(57h, 57h), Rx(LOADER_STATE or LOADER_STATE_BOUND)
 *	Tx(57h, LOADER_PACKET, header, CRC [, data, CRC]),
 *		Rx([data, CRC,] LOADER_GOOD or LOADER_BAD)
 *
 * The data of LOADER_STREAM comes by the keyed cycle of wire/keyed.c instead. It is followed by the
 * hash of console/checker/protocol.h, since a CRC without a table would take longer than the cable.
 *
 * Words are little-endian, and each CRC is the CRC-32 of zlib over the part before it. A header
 * that fails its CRC is not acted on. When the PC falls silent inside a packet, the loader drops
 * the packet and waits for the next.
 *
 * While the word at LOADER_BOUND is set, the cart's flash is half written and the loader is all
 * that can still mend it. It then refuses LOADER_START, and so a reboot.
 */
#ifndef CONSOLE_LOADER_PROTOCOL_H
#define CONSOLE_LOADER_PROTOCOL_H

#include <stdint.h>

enum loader_byte {
	LOADER_PREFIX = 0x57,
	LOADER_QUERY = 0x57,
	LOADER_PACKET = 0xa8, /* no firmware has this opcode, or one a bit away from it */
	LOADER_STATE = 0x6c,
	LOADER_STATE_BOUND = 0xa3,
	LOADER_GOOD = 0x4b,
	LOADER_BAD = 0xb4,
};

enum loader_action {
	LOADER_LOAD = 1,   /* address, length; data follows */
	LOADER_CLEAR = 2,  /* address, length */
	LOADER_START = 3,  /* pc, gp, sp; a program that returns reboots the console */
	LOADER_CALL = 4,   /* pc, of code that brings its own stack and returns to the loader */
	LOADER_FETCH = 5,  /* address, length; the reply has the data */
	LOADER_STREAM = 6, /* as LOADER_LOAD, of whole words */
};

struct loader_header {
	uint32_t action;
	uint32_t arg[3];
};

/* A symbol takes this much longer than in the helper, which lowers the cart's wait states. */
#define LOADER_SYMBOL_EXTRA_NS 100

/* A silence of this length ends a packet for certain: the loader gives up after a third. */
#define LOADER_SILENCE_MS 400

#endif
