/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One flat image that starts with its entry point. BASE and ROOM are its place in layout.h. */
#include "console/n64/hardware.h"
#include "console/n64/layout.h"

MEMORY { image (rwx) : ORIGIN = BASE, LENGTH = ROOM }
ENTRY(start)

SECTIONS {
	.text : { *(.entry) *(.text*) *(.rodata*) *(.data*) . = ALIGN(16); } > image
	image_end = .;
	image_uncached = ABSOLUTE(BASE + N64_UNCACHED);
	.bss (NOLOAD) : { *(.bss*) *(COMMON) } > image
	/DISCARD/ : { *(*) }
}
