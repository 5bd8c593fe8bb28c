/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The porch is where the helper comes from and returns to under a replacement firmware, which has
 * no quick way to call it again. It shows RESIDENT_STUB_IDLE, and heeds three values on the data
 *lines:
 *
 *	RESIDENT_STUB_ASK		shows its last word for as long as that stands
 *	RESIDENT_STUB_CALL, /SEL high	shows 0, and calls the helper once /SEL is low
 *	RESIDENT_STUB_LEAVE, /SEL high	shows 0, and returns to the firmware
 *
 * No firmware, and none of our other code, gives these values a meaning.
 */
#ifndef CONSOLE_RESIDENT_STUB_XPLORER_H
#define CONSOLE_RESIDENT_STUB_XPLORER_H

#include "console/layout.h"

#define RESIDENT_STUB_IDLE  0x2
#define RESIDENT_STUB_ASK   0xd2
#define RESIDENT_STUB_CALL  0xe1
#define RESIDENT_STUB_LEAVE 0x8e

/*
 * n00bROM calls nothing but this address, so a jump of two words stands there. The porch keeps what
 * they replace from one visit to the next, unless it is entered at RESIDENT_STUB_PLAIN_ENTRY.
 */
#define N00BROM_ENTRY		  RELOCATOR_BASE
#define RESIDENT_STUB_PLAIN_ENTRY (RESIDENT_STUB_BASE + 24)

#endif
