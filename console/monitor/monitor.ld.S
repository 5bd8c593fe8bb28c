/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The monitor's three images. Each starts with its entry points. */
#include "console/layout.h"

MEMORY {
	core (rx) : ORIGIN = MONITOR_BASE, LENGTH = MONITOR_ROOM
	overlay (rx) : ORIGIN = MONITOR_OVERLAY_BASE, LENGTH = MONITOR_OVERLAY_ROOM
	extras (rx) : ORIGIN = MONITOR_EXTRAS_BASE, LENGTH = MONITOR_EXTRAS_ROOM
}
ENTRY(start)

SECTIONS {
	.monitor : {
		*start.S.o(.entry)
		*attend.c.o(.text* .rodata*)
		*link.c.o(.text* .rodata*)
		*serve-datel.c.o(.text* .rodata*)
		*unhook.c.o(.text* .rodata*)
	} > core
	.monitor_extras : {
		*extras.S.o(.entry)
		*gte.c.o(.text* .rodata*)
		*record.c.o(.text* .rodata*)
	} > extras
	.monitor_overlay : { *(.entry) *(.text*) *(.rodata*) } > overlay
	/DISCARD/ : { *(*) }
}
