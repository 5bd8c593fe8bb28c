/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The monitor's four images. Each starts with its entry points. */
#include "console/layout.h"

MEMORY {
	core (rx) : ORIGIN = MONITOR_BASE, LENGTH = MONITOR_ROOM
	overlay (rx) : ORIGIN = MONITOR_OVERLAY_BASE, LENGTH = MONITOR_OVERLAY_ROOM
	extras (rx) : ORIGIN = MONITOR_EXTRAS_BASE, LENGTH = MONITOR_EXTRAS_ROOM
	setup (rx) : ORIGIN = MONITOR_SETUP_BASE, LENGTH = MONITOR_SETUP_ROOM
}
ENTRY(start)

SECTIONS {
	.monitor : SUBALIGN(4) {
		*start.S.o(.entry)
		*attend.c.o(.text* .rodata*)
		*link.c.o(.text* .rodata*)
		*serve-datel.c.o(.text* .rodata*)
		*datel/console/monitor/detach.c.o(.text*) /* that build has more room here */
		*unhook.c.o(.text* .rodata*)
	} > core
	.monitor_extras : SUBALIGN(4) {
		*extras.S.o(.entry)
		*gte.c.o(.text* .rodata*)
		*record.c.o(.text* .rodata*)
	} > extras
	.monitor_setup : SUBALIGN(4) {
		*setup-entry.S.o(.entry)
		*setup.c.o(.text* .rodata*)
		*(.setup)
	} > setup
	.monitor_overlay : SUBALIGN(4) { *(.entry) *(.text*) *(.rodata*) . = ALIGN(4); } > overlay
	/DISCARD/ : { *(*) }
}
