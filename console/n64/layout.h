/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where each program for the N64 lies: NAME_BASE in KSEG0, and NAME_ROOM with its variables. */
#ifndef CONSOLE_N64_LAYOUT_H
#define CONSOLE_N64_LAYOUT_H

/* In every build of the Xplorer64's firmware, this lies between the heap and the stack. */
#define X64_HELPER_BASE 0x803f0000
#define X64_HELPER_ROOM 0x2f00
#define X64_BOOT_BASE	0x803f2f00
#define X64_BOOT_ROOM	0x100

#endif
