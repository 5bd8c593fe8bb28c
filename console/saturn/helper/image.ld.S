/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "console/saturn/helper/protocol.h"

MEMORY { image (rwx) : ORIGIN = SATURN_HELPER_BASE, LENGTH = SATURN_HELPER_CODE_ROOM }
ENTRY(start)

SECTIONS {
	.text : { *(.text) } > image
	/DISCARD/ : { *(*) }
}
