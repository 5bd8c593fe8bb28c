/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Saturn's helper. The firmware calls it, and it keeps the link, with interrupts off, until it
 * is told to end. All numbers are big-endian words, and every CRC is zlib's.
 *
 * Between requests it answers each byte with that byte XOR SATURN_IDLE_KEY. A request is:
 *
 *	the PC sends					the helper answers
 *	SATURN_START
 *	operation, address, length, their CRC
 *	one byte					SATURN_ACCEPTED
 *	length bytes: the data of a write		the data of a read or a sum
 *	four bytes					the CRC, continued over the data
 *
 * It acts on no header whose CRC is wrong, and has no time-out. So any bytes are safe to send, and
 * enough of them finish a request that was cut off.
 */
#ifndef CONSOLE_SATURN_HELPER_PROTOCOL_H
#define CONSOLE_SATURN_HELPER_PROTOCOL_H

#include "console/saturn/hardware.h"

/*
 * Near the end of low work RAM, which Datel's menu does not use.
 * Behind the code lie a table and the stack.
 */
#define SATURN_HELPER_BASE	0x002fe900
#define SATURN_HELPER_ROOM	0xc00
#define SATURN_HELPER_CODE_ROOM 0x700

#define SATURN_IDLE_KEY 0x2a
#define SATURN_START	0xc3
#define SATURN_ACCEPTED 0x5a

/* While it carries out an order it has this key, and answers one byte with the step's progress. */
#define SATURN_BUSY_KEY	    0x96
#define SATURN_ASK_PROGRESS 0x07

#define SATURN_READ  0
#define SATURN_WRITE 1 /* also sets the verdict to SATURN_NOT_BEGUN */
#define SATURN_SUM   2 /* a CRC for each cell from the address on */
/* The others have no data. */
#define SATURN_IDENTIFY	 3
#define SATURN_TAKE_OVER 4 /* stops the second CPU and the reset button */
#define SATURN_COMMIT	 5 /* carries out the order, if the verdict is SATURN_NOT_BEGUN */
#define SATURN_END	 6

#define SATURN_CELL_SIZE 2048

/* The role says what SATURN_END does. */
#define SATURN_GUEST 0 /* returns to the firmware */
#define SATURN_OWNER 1 /* resets the console */
#define SATURN_BOUND 2 /* nothing: the flash holds no whole firmware */

#define SATURN_NOT_BEGUN 0
#define SATURN_DAMAGED	 1 /* the order fails its CRC, and nothing was touched */
#define SATURN_WRITTEN	 2
#define SATURN_DIFFERS	 3 /* all steps were taken, but the flash fails its CRC */
#define SATURN_STUCK	 4 /* a page took no write, so the rest was not tried */

/* The status, and its words by their offsets. */
#define SATURN_STATUS	     (SATURN_HELPER_BASE + 4)
#define STATUS_ROLE	     0
#define STATUS_VERDICT	     4
#define STATUS_WRONG_ADDRESS 8	/* of a half word that did not take its value, or 0 */
#define STATUS_WRONG_VALUE   12 /* what it reads */
#define STATUS_BEFORE_ID     16 /* the flash's first word before, in and after ID mode */
#define STATUS_IN_ID	     20
#define STATUS_AFTER_ID	     24
#define STATUS_PROGRESS	     28
#define STATUS_SIZE	     32

/* An order lies at the start of low work RAM: these words, the steps, and the steps' data. */
#define SATURN_ORDER	  0x20200000
#define SATURN_ORDER_ROOM 0xa1000
#define ORDER_CRC	  0 /* of all behind ORDER_SIZE */
#define ORDER_SIZE	  4 /* of that, in whole words */
#define ORDER_METHOD	  8
#define ORDER_PAGE	  12 /* the size of each step's data */
#define ORDER_ROLE	  16 /* the helper's, from the first step until this range has its CRC: */
#define ORDER_FLASH_START 20
#define ORDER_FLASH_SIZE  24
#define ORDER_FLASH_CRC	  28
#define ORDER_STEP_COUNT  32
#define ORDER_STEPS	  36

#define STEP_TARGET   0
#define STEP_SOURCE   4
#define STEP_PROGRESS 8 /* a byte's worth */
#define STEP_SIZE     12

#define SATURN_BY_PAGES	      0
#define SATURN_BY_SST_SECTORS 1
#define SATURN_BY_AMD_SECTORS 2 /* these chips tell of a failure, and then need a reset */
#define SATURN_BY_ODD_BYTES   3 /* the backup RAM, which has every second address */

#endif
