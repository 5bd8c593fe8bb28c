/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Where our code runs on the console: in the part of the BIOS's 64 KB that the BIOS leaves
 * unused, C000h to DF7Fh. Programs and the menus lie above it, and the cart's in-game code sits
 * at the bottom.
 */
#ifndef CONSOLE_LAYOUT_H
#define CONSOLE_LAYOUT_H

#define KERNEL_START 0x80000000
#define KERNEL_END   0x80010000

#define WORKSPACE_START 0x8000d000
#define WORKSPACE_END	0x8000d800

/* Uncached, since the instruction cache may hold whatever stood here before. */
#define CALL_BASE 0xa000d000
#define CALL_ROOM 0x80

#define LOADER_BASE  0x8000d080
#define LOADER_ROOM  0x680
#define LOADER_BOUND (LOADER_BASE + LOADER_ROOM) /* a word; see console/loader/protocol.h */
#define LOADER_STACK WORKSPACE_END

/* The loader calls this before it loads a program, so the program may cover it. */
#define KERNEL_RESET_BASE  WORKSPACE_END
#define KERNEL_RESET_ROOM  0x400
#define KERNEL_RESET_STACK 0x8000df80

/*
 * The helper borrows its RAM, from HELPER_AREA to the end of its image, and the PC gives it back.
 * So a program or a transfer may cover it.
 */
#define HELPER_AREA	   0x8000c000
#define HELPER_MARK_SIZE   8 /* the PC's sign that the loan still stands */
#define HELPER_REGISTERS   (HELPER_AREA + HELPER_MARK_SIZE)
#define HELPER_STACK	   (HELPER_AREA + 0xc0)
#define HELPER_BUFFER	   HELPER_STACK
#define HELPER_BUFFER_SIZE 0x80
#define HELPER_SCRATCHPAD  (HELPER_BUFFER + HELPER_BUFFER_SIZE) /* its contents, set aside */
#define HELPER_BASE	   (HELPER_SCRATCHPAD + 0x400)
#define HELPER_ROOM	   (RESIDENT_STUB_BASE - HELPER_BASE)

/* Under replacement firmware only. See console/resident/stub-xplorer.h. */
#define RESIDENT_STUB_ROOM 0x100
#define RESIDENT_STUB_BASE (WORKSPACE_START - RESIDENT_STUB_ROOM)
#define RELOCATOR_BASE	   0x80010000
#define RELOCATOR_ROOM	   0x40

/* A routine that the helper calls; see console/routine/routine.h. Its RAM is borrowed in the same
 * way. */
#define ROUTINE_BASE	    WORKSPACE_START
#define ROUTINE_ROOM	    0x600
#define ROUTINE_BUFFER	    (ROUTINE_BASE + ROUTINE_ROOM)
#define ROUTINE_BUFFER_SIZE 0x880
#define ROUTINE_STACK	    0x8000df80

/*
 * The monitor must answer while the helper is brought and taken away, so it lies apart: at the top
 * of the 8 KB from which the BIOS allocates its control blocks, 1.3 KB by default. Only its buffers
 * are in RAM that the helper borrows. See console/monitor/protocol.h.
 */
#define MONITOR_BASE	    0x8000e800
#define MONITOR_ROOM	    0x1400
#define MONITOR_BOX	    (MONITOR_BASE + MONITOR_ROOM)
#define MONITOR_BOX_ROOM    0x160
#define MONITOR_STACK	    0x80010000
#define MONITOR_INPUT	    0x8000c500
#define MONITOR_INPUT_SIZE  0x100
#define MONITOR_POINTS	    (MONITOR_INPUT + MONITOR_INPUT_SIZE)
#define MONITOR_OUTPUT	    0x8000c800
#define MONITOR_OUTPUT_SIZE 0x800

/* See console/park/protocol.h. */
#define PARK_BASE MONITOR_BASE
#define PARK_ROOM 0x800

/* The flasher runs under the loader, so all RAM is its own. See console/flasher/protocol.h. */
#define FLASHER_BASE  0x80010000
#define FLASHER_ROOM  0x2000
#define FLASHER_STACK 0x80013000
#define FLASHER_QUERY FLASHER_STACK
#define FLASHER_ORDER 0x80014000
#define FLASHER_IMAGE 0x80020000

#define CHEAT_MARK 0x8000c150 /* 6 bytes that the BIOS clears; see daemon/cheat/mark.c */

/* The BIOS's reset vector. */
#define REBOOT_ADDRESS 0xbfc00000

#endif
