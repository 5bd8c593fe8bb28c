/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Flushes the instruction cache, and jumps to the address in its own last word. It changes t0 to
 * t4 and t9 alone, so the target gets its caller's arguments and returns to that caller.
 */
#include "console/flush.inc"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	lw	$t9, target
	flush_cache
	jr	$t9
	 nop

	/* Padding comes first, so that the target is the image's last word. */
	.balign	16
	.word	0, 0, 0
target:	.word	0
