/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Our code in an Xplorer64's menu. The firmware's command 58h has a plain sum, and hangs the
 * console if that is wrong. So it brings only the stub, boot.S, and the stub receives the helper.
 * Both move bytes by the clocked cycles of wire/clocked.c, which the firmware does not notice.
 *
 * A strobe of /SEL with the firmware's prefix on the data lines makes either return to the
 * firmware, which then takes that prefix. So no daemon needs to know that they run. A strobe with
 * 00h, which the firmware ignores, ends whatever was under way:
 *
 *  - The stub starts over. It waits for that if the helper's hash is wrong.
 *  - The helper shows X64_PRESENT while /SEL is high, then 0, and takes one request.
 *
 * A request has up to three parts. Each ends with the CRC-32 of all parts so far, without their
 * CRCs. Words are big-endian. After a wrong CRC the helper does nothing and stays silent.
 *
 *	to the helper		operation, address, length
 *	to the helper		that many bytes, for X64_WRITE and X64_SCRIPT
 *	from the helper		the reply, which may be empty
 *
 * The menu stands still while the helper runs. It goes on when no request has come for a second.
 */
#ifndef CONSOLE_N64_XPLORER64_PROTOCOL_H
#define CONSOLE_N64_XPLORER64_PROTOCOL_H

/* Read, the port has the data lines and /SEL. Written, each half of the word sets the nibble. */
#define X64_PORT	 0xb0300000
#define X64_DATA	 0xff
#define X64_CLOCK	 0x80
#define X64_SELECT	 0x400
#define X64_NIBBLE_SHIFT 8

/*
 * A read of the first address gives the cart's addresses, the port's among them, to the game on top
 * of it. A read of the second takes them back. The firmware does so to read the game's header.
 */
#define X64_SHOW_GAME 0xb02f0000
#define X64_SHOW_SELF 0xbf200000

#define X64_PREFIX     0x57
#define X64_HELPER_ASK 0x00
#define X64_ACK	       0x8
#define X64_PRESENT    0x6 /* PE and BUSY, which no reply ends with */

/*
 * Two words follow the stub's image: the helper's length, in whole groups of the clocked cycle, and
 * its hash by FNV-1a.
 */
#define X64_GROUP_BYTES 7
#define X64_HASH_SEED	0x811c9dc5
#define X64_HASH_PRIME	0x01000193

#define X64_MAX_BYTES 4096
#define X64_CELL_SIZE 2048

#ifndef __ASSEMBLER__

enum x64_operation {
	X64_READ = 1, /* RAM or the cartridge bus; the reply is the bytes */
	X64_WRITE,    /* RAM */
	X64_CRCS,     /* the reply is a CRC-32 for each X64_CELL_SIZE bytes */
	X64_CALL,     /* after the reply, unless the last call had the same number for its length */
	X64_SCRIPT,   /* the reply is the script, with the words that it has read */
};

/*
 * A step of a script is an uncached address on the cartridge bus with one of these in its low bits,
 * and a word. A script runs to its end whatever becomes of the cable.
 */
enum x64_step {
	X64_STEP_READ,
	X64_STEP_WRITE,
	X64_STEP_WAIT, /* for that many milliseconds */
	X64_STEP_MASK,
};

#endif

#endif
