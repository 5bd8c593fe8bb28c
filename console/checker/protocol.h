/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Three small functions for transfers that are too short to pay for the helper. An image is the
 * checker and one of the others. The firmware's call command writes a function's head, which ends
 * in its arguments, and calls it uncached. The function leaves its result in place of the first
 * argument, and returns.
 *
 * The checker hashes a range of the console's memory, so that bytes which crossed the cable under a
 * plain sum need not cross it again. The range's two addresses are multiples of 4. The hash is
 * Jenkins's one-at-a-time, by words. It begins as the first address, so the hash of the same bytes
 * elsewhere does not pass.
 *
 * The sender stands in for the firmware's read cycles, with bursts and a plain sum:
 *
 *  1. It is called with SENDER_CLOCK on the data lines, and shows HELPER_DONE.
 *  2. The clock falls. The sender's loop comes into the cache, and shows the first low nibble.
 *  3. Each further edge starts a burst. For each byte, that shows the high nibble and then the low
 *     one of the next byte. So the sender reads one byte more than it sends.
 *  4. A change of other lines alone, or 0.1 s of silence, starts a last burst. The sender then
 *     leaves. Its result is the sum of the bytes that it had sent before the last edge.
 *
 * The receiver stands in for the firmware's write cycles, with a keyed stream and a plain sum:
 *
 *  1. It is called with 00h on the data lines. Only a plain sum guards its head, so the range is
 *     there twice, and it returns at once unless the two agree.
 *  2. It shows HELPER_READY and /ACK, and takes each change of the lines as a symbol.
 *  3. It drops /ACK and leaves when the range is full, when /SEL rises, or after 0.1 s of silence.
 *     Its result is the sum of the bytes that it has stored.
 */
#ifndef CONSOLE_CHECKER_PROTOCOL_H
#define CONSOLE_CHECKER_PROTOCOL_H

/* The checker is the front of the image, and works without the rest. */
#define CHECKER_SIZE 164

/* Offsets in its head. */
#define CHECKER_FROM	  8
#define CHECKER_UNTIL	  12
#define CHECKER_HEAD_SIZE 16
#define CHECKER_RESULT	  CHECKER_FROM

/* Offsets in the sender's head, which follows the checker. */
#define SENDER_BEFORE	  8  /* the address before the first byte's */
#define SENDER_TIMES	  12 /* as burst_times of console/helper/protocol.h */
#define SENDER_BURST_MASK 16 /* its size, less one; a burst is aligned to its size */
#define SENDER_SPARE	  17 /* the PC's, to choose the checksum that stays on the data lines */
#define SENDER_HEAD_SIZE  20
#define SENDER_SUM	  SENDER_BEFORE

/* Offsets in the receiver's head, in the same place. */
#define RECEIVER_RANGE	    8 /* its first address, and the one behind its last */
#define RECEIVER_RANGE_COPY 16
#define RECEIVER_SPARE	    24 /* as SENDER_SPARE */
#define RECEIVER_HEAD_SIZE  28
#define RECEIVER_SUM	    RECEIVER_RANGE

#define SENDER_CLOCK 0x80

/* As HELPER_BURST_MIN_LEAD and HELPER_BURST_MIN_PERIOD. */
#define SENDER_MIN_LEAD	  27
#define SENDER_MIN_PERIOD 16

#endif
