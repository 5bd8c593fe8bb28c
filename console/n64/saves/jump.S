/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that a CD64's BIOS is told to run. Only a weak checksum guards it, so it is short, and the program
 * has been sent and compared before. It works wherever the BIOS may have copied it.
 */
#include "console/n64/hardware.h"
#include "console/n64/layout.h"

	.set	noreorder

	.section .entry, "ax"
	.globl	start
start:
	li	$t0, CD64_SAVES_BASE + N64_UNCACHED
	jr	$t0
	 nop
