/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The resident stub calls the helper, and waits between its calls, under a replacement firmware.
 * Such a firmware has no quick way to call the helper again. It shows RESIDENT_STUB_IDLE, and heeds
 * three values on the data lines:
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
 * The stub saves the two words that the jump at N00BROM_ENTRY replaces when it returns to the
 * firmware, and puts them back when it is entered again. This entry puts nothing back.
 */
#define RESIDENT_STUB_PLAIN_ENTRY (RESIDENT_STUB_BASE + 24)

#endif
