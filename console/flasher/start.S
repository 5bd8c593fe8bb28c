/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The flasher's way in from the loader, to which it returns. */
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	li	$sp, FLASHER_STACK - 16
	j	flasher_main
	 nop
