/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One flat image that starts with its entry point. IMAGE names its place in layout.h. */
#include "console/layout.h"

#define PASTE(image, what) image##what
#define OF(image, what) PASTE(image, what)

MEMORY { image (rx) : ORIGIN = OF(IMAGE, _BASE), LENGTH = OF(IMAGE, _ROOM) }
ENTRY(start)

SECTIONS {
	.text : { *(.entry) *(.text*) *(.rodata*) *(.last) } > image
	image_size = SIZEOF(.text);
	/DISCARD/ : { *(*) }
}
