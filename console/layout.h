/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Where our code runs on the console: in the part of the BIOS's 64 KB that the BIOS leaves
 * unused, C000h to DF7Fh. Programs load above it, the menus run high in RAM, and the cart's
 * in-game code sits at the bottom.
 */
#ifndef CONSOLE_LAYOUT_H
#define CONSOLE_LAYOUT_H

#define WORKSPACE_START 0x8000d000
#define WORKSPACE_END	0x8000d800

/* Uncached, since the instruction cache may hold whatever stood here before. */
#define CALL_BASE 0xa000d000
#define CALL_ROOM 0x80

#define LOADER_BASE  0x8000d080
#define LOADER_ROOM  0x680
#define LOADER_STACK WORKSPACE_END

/* The BIOS's reset vector. */
#define REBOOT_ADDRESS 0xbfc00000

#endif
