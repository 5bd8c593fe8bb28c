/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The parking stub answers in place of a menu that a write has covered. It has the monitor's
 * commands, which are the stock firmware's for state, reading, writing, calling and freezing.
 * It has the RAM from PARK_BASE to MONITOR_STACK, with the monitor's box: the two never meet.
 */
#ifndef CONSOLE_PARK_PROTOCOL_H
#define CONSOLE_PARK_PROTOCOL_H

#include "console/layout.h"

#define PARK_STATE 0x29 /* its reply to the state query; three bits from any other */

#endif
