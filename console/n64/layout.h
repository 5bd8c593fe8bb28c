/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where each program for the N64 lies: NAME_BASE in KSEG0, and NAME_ROOM with its variables. */
#ifndef CONSOLE_N64_LAYOUT_H
#define CONSOLE_N64_LAYOUT_H

/* In every build of the Xplorer64's firmware, this lies between the heap and the stack. */
#define X64_HELPER_BASE 0x803f0000
#define X64_HELPER_ROOM 0x2e00
#define X64_BOOT_BASE	0x803f2e00
#define X64_BOOT_ROOM	0x200

/* The menu has no use for the RAM from here to 8027FFFFh. */
#define X64_EXAMPLE_BASE 0x80210000
#define X64_EXAMPLE_ROOM 0x10000

/* With its buffers this ends at 80280000h, where the menu's heap begins. */
#define X64_SAVES_BASE 0x80259000
#define X64_SAVES_ROOM SAVES_PROGRAM_ROOM

/*
 * The CD64's BIOS keeps 512 KB from 80300000h as scratch RAM. Its pak menu puts a pak's ID blocks
 * between the jump and the program, and the driver looks for them there.
 */
#define CD64_JUMP_BASE	0x80300000
#define CD64_JUMP_ROOM	0x20
#define CD64_SAVES_BASE 0x80300100
#define CD64_SAVES_ROOM SAVES_PROGRAM_ROOM

/* The program for saves and its buffers, as offsets from its base. */
#define SAVES_PROGRAM_ROOM 0x2800
#define SAVES_JOB	   0x2800
#define SAVES_SCRATCH	   0x2900
#define SAVES_SECTOR	   0x3000 /* 16 KB */
#define SAVES_DATA	   0x7000
#define SAVES_DATA_ROOM	   0x20000

#endif
