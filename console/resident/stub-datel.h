/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Our code on a Datel cart, where the PC gives a byte and gets a byte. The standalone helper comes
 * once, and the resident stub calls it again each time it leaves.
 *
 * A request goes as in console/helper/protocol.h, and each status is one exchange of its own.
 * Between two requests any byte from DATEL_QUESTIONS up is a question, and is answered with the
 * state.
 */
#ifndef CONSOLE_RESIDENT_STUB_DATEL_H
#define CONSOLE_RESIDENT_STUB_DATEL_H

#include "console/layout.h"

#define DATEL_DATA_IN	  0xbf060000
#define DATEL_DATA_OUT	  0xbf060008
#define DATEL_STROBE	  0xbf020010 /* bit 0: a byte waits */
#define DATEL_PAR3_STROBE 0xbf060010 /* its other bits are set */

/* It chooses the half of a PAR3's flash that shows at 1F000000h. The BIOS needs the first. */
#define DATEL_PAR3_BANK	       0xbf060030
#define DATEL_PAR3_FIRST_HALF  0x03
#define DATEL_PAR3_SECOND_HALF 0x01

#define DATEL_QUESTIONS 0x40

/* All our code answers both with its state. The boot handler stays only for the first. */
#define DATEL_GREETING 0x57
#define DATEL_QUESTION 0xd2

/* Each is four bits away from the others, and from the boot handler's R. */
#define DATEL_STATE_IDLE    0xa5
#define DATEL_STATE_PAR3    0xc3
#define DATEL_STATE_BOUND   0x99 /* the flash is half written */
#define DATEL_STATE_BURNING 0xcc
#define DATEL_STATE_LINK    0x2b /* see link-datel.h */

/* The flasher answers each with seven bits of the steps done at the last other question. */
#define DATEL_ASK_LOW  0xb0
#define DATEL_ASK_HIGH 0xb1

/* The helper drops a request when the PC has been silent in it for a third of this. */
#define DATEL_SILENCE_MS 300

#endif
