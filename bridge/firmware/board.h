/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which GPIO carries what. docs/reference/bridge.md has the wiring. */
#ifndef BRIDGE_FIRMWARE_BOARD_H
#define BRIDGE_FIRMWARE_BOARD_H

#define GPIO_DATA    0	/* D0 to D7 */
#define GPIO_CONTROL 8	/* four lines, in the order of XPLORER_LINE_* */
#define GPIO_STATUS  12 /* four lines, in the order of XPLORER_PIN_* */
#define GPIO_DRIVE   16 /* high: the data lines' transceiver drives the cable */

#define DATA_LINES   8
#define DATA_MASK    (0xffU << GPIO_DATA)
#define CONTROL_MASK (0xfU << GPIO_CONTROL)
#define STATUS_MASK  (0xfU << GPIO_STATUS)
#define DRIVE_MASK   (1U << GPIO_DRIVE)

#endif
