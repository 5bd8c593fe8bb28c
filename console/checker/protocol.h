/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The checker hashes a range of the console's memory, so that bytes which crossed the cable under
 * the firmware's plain sum need not cross it again.
 *
 * The firmware's call command writes the image's head, which ends in the addresses at which the
 * range begins and ends, and calls it uncached. Both are multiples of 4. The checker leaves the
 * hash in place of the first address, and returns.
 *
 * The hash is Jenkins's one-at-a-time, by words. It begins as the first address, so the hash of the
 * same bytes elsewhere does not pass.
 */
#ifndef CONSOLE_CHECKER_PROTOCOL_H
#define CONSOLE_CHECKER_PROTOCOL_H

/* Offsets in the image. */
#define CHECKER_FROM	  8
#define CHECKER_UNTIL	  12
#define CHECKER_HEAD_SIZE 16
#define CHECKER_RESULT	  CHECKER_FROM

#endif
