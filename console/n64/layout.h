/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where each program for the N64 lies: NAME_BASE in KSEG0, and NAME_ROOM with its variables. */
#ifndef CONSOLE_N64_LAYOUT_H
#define CONSOLE_N64_LAYOUT_H

/* In every build of the Xplorer64's firmware, this lies between the heap and the stack. */
#define X64_HELPER_BASE 0x803f0000
#define X64_HELPER_ROOM 0x2e00
#define X64_BOOT_BASE	0x803f2e00
#define X64_BOOT_ROOM	0x200

/*
 * The CD64's BIOS keeps 512 KB from 80300000h as scratch RAM. Its pak menu puts a pak's ID blocks
 * between the jump and the program, and the driver looks for them there.
 */
#define SAVES_JUMP_BASE	   0x80300000
#define SAVES_JUMP_ROOM	   0x20
#define SAVES_PROGRAM_BASE 0x80300100
#define SAVES_PROGRAM_ROOM 0x2700
#define SAVES_JOB	   0x80302800
#define SAVES_SCRATCH	   0x80302900
#define SAVES_SECTOR	   0x80304000 /* 16 KB */
#define SAVES_DATA	   0x80308000
#define SAVES_DATA_ROOM	   0x20000

#endif
