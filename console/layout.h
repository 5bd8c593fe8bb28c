/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Every address that we use in the console's RAM. Most lie where the BIOS leaves its 64 KB unused:
 * C000h to DF7Fh, and from E800h on. Programs and the menus lie above, and the cart's in-game code
 * at the bottom. The assertions at the end say which parts are in use at the same time.
 */
#ifndef CONSOLE_LAYOUT_H
#define CONSOLE_LAYOUT_H

#define KERNEL_START 0x80000000
#define KERNEL_END   0x80010000

/* The call stub and the loader. No program may load here. */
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
#define KERNEL_RESET_ROOM  0x440
#define KERNEL_RESET_STACK 0x8000df80

/* After that the helper calls this to reload a program, unless the program covers it. */
#define PATCHER_BASE	    WORKSPACE_END
#define PATCHER_ROOM	    0x200
#define PATCHER_SCRIPT	    (PATCHER_BASE + PATCHER_ROOM)
#define PATCHER_SCRIPT_SIZE 0x580

/*
 * The helper borrows its RAM, from HELPER_AREA to the end of its image, and the PC gives it back.
 * So a program or a transfer may cover it.
 */
#define HELPER_AREA	   0x8000c000
#define HELPER_MARK_SIZE   8 /* a number of the PC's; a reset clears it */
#define HELPER_REGISTERS   (HELPER_AREA + HELPER_MARK_SIZE)
#define HELPER_STACK	   (HELPER_AREA + 0xc0)
#define HELPER_BUFFER	   HELPER_STACK
#define HELPER_BUFFER_SIZE 0x80
#define HELPER_SCRATCHPAD  (HELPER_BUFFER + HELPER_BUFFER_SIZE) /* its contents, set aside */
#define HELPER_BASE	   (HELPER_SCRATCHPAD + 0x400)
#define HELPER_ROOM	   (RESIDENT_STUB_BASE - HELPER_BASE)

/* console/checker/ is borrowed alike. The helper overwrites it each time that it starts. */
#define CHECKER_BASE HELPER_REGISTERS
#define CHECKER_ROOM 0x1b8

/* Under replacement firmware and on Datel's carts only. See console/resident/. */
#define RESIDENT_STUB_ROOM 0x100
#define RESIDENT_STUB_BASE (WORKSPACE_START - RESIDENT_STUB_ROOM)
#define DATEL_LAUNCH	   (RESIDENT_STUB_BASE + 0xa0) /* starts the pc, gp and sp at ROUTINE_BUFFER */

/* There the helper borrows nothing, so each stub has two words in the room of its mark. */
#define N00BROM_SAVED_WORDS HELPER_AREA
#define DATEL_STROBE_AT	    HELPER_AREA /* the address of this cart's strobe port */
#define DATEL_STATE_AT	    (HELPER_AREA + 4)

/* On Datel's carts, beside a program. See console/resident/link-datel.h. */
#define DATEL_HOOK_BASE 0xa000e800
#define DATEL_HOOK_ROOM 0x600
/* As DATEL_STROBE_AT. The monitor's stack begins 16 bytes below its top. */
#define DATEL_LINK_STROBE_AT (MONITOR_STACK - 4)
/* It takes the part of the monitor that covers the helper. Its stack ends at ROUTINE_BUFFER. */
#define DATEL_LOADER_BASE LOADER_BASE
#define DATEL_LOADER_ROOM 0x400

/* In a game, under firmware that cannot call. See console/resident/interrupt-call.S. */
#define INTERRUPT_CALL_BASE  WORKSPACE_START
#define INTERRUPT_CALL_ROOM  0x280
#define INTERRUPT_CALL_STACK MONITOR_OUTPUT

/* n00bROM calls nothing but this address. A jump of two words stands there, or the relocator. */
#define N00BROM_ENTRY  0x80010000
#define RELOCATOR_BASE N00BROM_ENTRY
#define RELOCATOR_ROOM 0x40

/* A routine that the helper calls, in borrowed RAM too. See console/routine/routine.h. */
#define ROUTINE_BASE	    WORKSPACE_START
#define ROUTINE_ROOM	    0x600
#define ROUTINE_BUFFER	    (ROUTINE_BASE + ROUTINE_ROOM)
#define ROUTINE_BUFFER_SIZE 0x880
#define ROUTINE_STACK	    0x8000df80

/* The packer is loaded as a routine is, and divides that RAM in its own way. */
#define PACKER_BASE	   ROUTINE_BASE
#define PACKER_ROOM	   0x180
#define PACKER_DICTIONARY  (PACKER_BASE + PACKER_ROOM)
#define PACKER_OUTPUT	   (PACKER_DICTIONARY + 0x500)
#define PACKER_OUTPUT_SIZE (ROUTINE_STACK - PACKER_OUTPUT)

/*
 * The monitor's core answers while the helper is brought and taken away, so it lies apart: at the
 * top of the 8 KB from which the BIOS allocates its control blocks, 1.3 KB by default. The rest is
 * needed only while the program runs, and lies in RAM that the helper and the routines borrow.
 * See console/monitor/protocol.h.
 */
#define MONITOR_FLOOR	     0x8000ee00 /* the control blocks must end before this */
#define MONITOR_POINTS	     MONITOR_FLOOR
#define MONITOR_POINTS_SIZE  0x200
#define MONITOR_BASE	     (MONITOR_POINTS + MONITOR_POINTS_SIZE)
#define MONITOR_ROOM	     0xc00
#define MONITOR_BOX	     (MONITOR_BASE + MONITOR_ROOM)
#define MONITOR_BOX_ROOM     0x1e0
#define MONITOR_STACK	     0x80010000
#define MONITOR_OVERLAY_BASE 0x8000c160
#define MONITOR_OVERLAY_ROOM 0xe60
#define MONITOR_INPUT	     (MONITOR_OVERLAY_BASE + MONITOR_OVERLAY_ROOM)
#define MONITOR_INPUT_SIZE   0x40
#define MONITOR_EXTRAS_BASE  LOADER_BASE
#define MONITOR_EXTRAS_ROOM  0x700
#define MONITOR_OUTPUT	     (MONITOR_EXTRAS_BASE + MONITOR_EXTRAS_ROOM)
#define MONITOR_OUTPUT_SIZE  0x800
#define MONITOR_LOW_END	     (MONITOR_OUTPUT + MONITOR_OUTPUT_SIZE)

/* This code runs once, before there is any output. */
#define MONITOR_SETUP_ROOM 0x380
#define MONITOR_SETUP_BASE (MONITOR_LOW_END - MONITOR_SETUP_ROOM)

/* A recording excludes a debugger, and a stopped program has no breakpoint in its memory. */
#define MONITOR_LOG	 MONITOR_POINTS
#define MONITOR_LOG_SIZE MONITOR_POINTS_SIZE
#define MONITOR_GTE	 (MONITOR_POINTS + MONITOR_POINTS_SIZE / 2)

/* See console/park/protocol.h. */
#define PARK_BASE 0x8000e800
#define PARK_ROOM 0x800

/* The flasher runs under the loader, so all RAM is its own. See console/flasher/protocol.h. */
#define FLASHER_BASE  0x80010000
#define FLASHER_ROOM  0x2000
#define FLASHER_STACK 0x80013000
#define FLASHER_QUERY FLASHER_STACK
#define FLASHER_ORDER 0x80014000
#define FLASHER_IMAGE 0x80020000

/* The BIOS clears these at a reset. See daemon/cheat/mark.c. */
#define CHEAT_MARK	0x8000c150
#define CHEAT_MARK_SIZE 6

/* The BIOS's reset vector. */
#define REBOOT_ADDRESS 0xbfc00000

#ifndef __ASSEMBLER__
/* The @size bytes at @start end before @next, in whichever segment. */
#define ENDS_BEFORE(start, size, next) \
	_Static_assert((start) % 0x200000 + (size) <= (next) % 0x200000, #start " overlaps " #next)

/* While the helper runs. */
ENDS_BEFORE(HELPER_AREA, HELPER_MARK_SIZE, HELPER_REGISTERS);
ENDS_BEFORE(DATEL_STATE_AT, 4, HELPER_REGISTERS);
ENDS_BEFORE(CHECKER_BASE, CHECKER_ROOM, HELPER_BASE);
ENDS_BEFORE(HELPER_STACK, 0, HELPER_BUFFER);
ENDS_BEFORE(HELPER_BUFFER, HELPER_BUFFER_SIZE, HELPER_SCRATCHPAD);
ENDS_BEFORE(HELPER_SCRATCHPAD, 0x400, HELPER_BASE);
ENDS_BEFORE(HELPER_BASE, HELPER_ROOM, RESIDENT_STUB_BASE);

/* Above the helper, either a routine... */
ENDS_BEFORE(RESIDENT_STUB_BASE, RESIDENT_STUB_ROOM, ROUTINE_BASE);
ENDS_BEFORE(ROUTINE_BASE, ROUTINE_ROOM, ROUTINE_BUFFER);
ENDS_BEFORE(ROUTINE_BUFFER, ROUTINE_BUFFER_SIZE, ROUTINE_STACK - 0x100);
ENDS_BEFORE(ROUTINE_STACK, 0, MONITOR_FLOOR);

/* ...or the loader, and what that loads before a program. */
ENDS_BEFORE(RESIDENT_STUB_BASE, RESIDENT_STUB_ROOM, CALL_BASE);
ENDS_BEFORE(CALL_BASE, CALL_ROOM, LOADER_BASE);
ENDS_BEFORE(LOADER_BASE, LOADER_ROOM, LOADER_BOUND);
ENDS_BEFORE(LOADER_BOUND, 4, LOADER_STACK - 0xf0);
ENDS_BEFORE(LOADER_STACK, 0, KERNEL_RESET_BASE);
ENDS_BEFORE(KERNEL_RESET_BASE, KERNEL_RESET_ROOM, KERNEL_RESET_STACK - 0x300);
ENDS_BEFORE(KERNEL_RESET_STACK, 0, MONITOR_FLOOR);
ENDS_BEFORE(LOADER_STACK, 0, PATCHER_BASE);
ENDS_BEFORE(PATCHER_BASE, PATCHER_ROOM, PATCHER_SCRIPT);
ENDS_BEFORE(PATCHER_SCRIPT, PATCHER_SCRIPT_SIZE, KERNEL_RESET_STACK);

/* What stays beside a running program. The helper may borrow all below MONITOR_FLOOR. */
ENDS_BEFORE(CHEAT_MARK, CHEAT_MARK_SIZE, MONITOR_OVERLAY_BASE);
ENDS_BEFORE(MONITOR_INPUT, MONITOR_INPUT_SIZE, CALL_BASE);
ENDS_BEFORE(CALL_BASE, CALL_ROOM, MONITOR_EXTRAS_BASE);
ENDS_BEFORE(MONITOR_LOW_END, 0, 0x8000df80); /* from there on, Sony's libraries patch the kernel */
ENDS_BEFORE(INTERRUPT_CALL_BASE, INTERRUPT_CALL_ROOM, INTERRUPT_CALL_STACK - 0x500);
ENDS_BEFORE(INTERRUPT_CALL_STACK, 0, WORKSPACE_END);
ENDS_BEFORE(WORKSPACE_END, 0, MONITOR_SETUP_BASE);
ENDS_BEFORE(MONITOR_GTE, 0x100, MONITOR_BASE);
ENDS_BEFORE(MONITOR_BASE, MONITOR_ROOM, MONITOR_BOX);
ENDS_BEFORE(MONITOR_BOX, MONITOR_BOX_ROOM, MONITOR_STACK - 0x200);
ENDS_BEFORE(DATEL_LOADER_BASE, DATEL_LOADER_ROOM, ROUTINE_BUFFER - 0x100);
ENDS_BEFORE(ROUTINE_STACK, 0, DATEL_HOOK_BASE);
ENDS_BEFORE(DATEL_HOOK_BASE, DATEL_HOOK_ROOM, MONITOR_FLOOR);
ENDS_BEFORE(ROUTINE_STACK, 0, PARK_BASE);
ENDS_BEFORE(PARK_BASE, PARK_ROOM, MONITOR_BOX);

/* Above the kernel, where nothing else is left. */
ENDS_BEFORE(MONITOR_STACK, 0, RELOCATOR_BASE);
ENDS_BEFORE(FLASHER_BASE, FLASHER_ROOM, FLASHER_STACK - 0x1000);
ENDS_BEFORE(FLASHER_QUERY, 0x1000, FLASHER_ORDER);
ENDS_BEFORE(FLASHER_ORDER, 0xc000, FLASHER_IMAGE);
#endif

#endif
