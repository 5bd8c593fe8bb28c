/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The link: our own commands beside a running program on a Datel cart. The monitor serves them, and
 * in a game without the monitor the hook of hook-datel.c does. The firmware's commands have no
 * check of their address, no freeze and no call, so they only bring the hook.
 *
 *	the PC gives				the console gives
 *	DATEL_LINK_PREFIX			DATEL_STATE_LINK
 *	a struct datel_link_request, its CRC	zeros
 *	DATEL_QUESTIONS				a verdict; only after DATEL_LINK_GOOD does it act
 *
 * A read or a write goes on:
 *
 *	the data, or zeros			zeros, or the data
 *	the CRC of the data			zeros
 *	DATEL_QUESTIONS				a verdict
 *
 * Words are little-endian, and each CRC is the CRC-32 of zlib. DATEL_GREETING and DATEL_QUESTION
 * get DATEL_STATE_LINK and begin nothing. Any other byte stays in the adapter, for the firmware.
 * The console drops a request after a silence, in less than DATEL_SILENCE_MS.
 */
#ifndef CONSOLE_RESIDENT_LINK_DATEL_H
#define CONSOLE_RESIDENT_LINK_DATEL_H

#include "console/resident/stub-datel.h"

/* The standalone helper and the flasher take this for a question. */
#define DATEL_LINK_PREFIX 0xe1

#define DATEL_LINK_GOOD 0x4b
#define DATEL_LINK_BAD	0xb4

/* The hook begins with an element for the kernel's interrupt chains. */
#define DATEL_HOOK_ELEMENT DATEL_HOOK_BASE
#define DATEL_HOOK_STROBE  (DATEL_HOOK_BASE + 12) /* 0 until it has found the board's port */

#ifndef __ASSEMBLER__
#include <stdint.h>

enum datel_link_action {
	DATEL_LINK_READ = 1,
	DATEL_LINK_WRITE = 2,
	DATEL_LINK_CALL = 3, /* with the cache flushed */
	DATEL_LINK_FREEZE = 4,
	DATEL_LINK_THAW = 5,
};

struct datel_link_request {
	uint32_t address;
	uint16_t len;
	uint16_t action;
};
#endif

#endif
