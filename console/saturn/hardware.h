/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Saturn's and its cart's addresses, for the assembler and for C. All bypass the cache. */
#ifndef CONSOLE_SATURN_HARDWARE_H
#define CONSOLE_SATURN_HARDWARE_H

#define SATURN_UNCACHED 0x20000000

/* Two 8-bit chips side by side: one has the even bytes, and the other the odd. */
#define SATURN_FLASH 0x22000000

/* Bit 0 of the flag is set while the PC's byte waits. A write to the output answers that byte. */
#define SATURN_LINK_OUT	 0x22080001
#define SATURN_LINK_FLAG 0x22100001
#define SATURN_LINK_IN	 0x22180001

/* The system manager. Wait until bit 0 of the flag is clear, set it, and write the command. */
#define SMPC_COMMAND 0x2010001f
#define SMPC_FLAG    0x20100063

#define SMPC_SLAVE_OFF	      0x03
#define SMPC_RESET_SYSTEM     0x0d
#define SMPC_RESET_BUTTON_OFF 0x1a

#endif
