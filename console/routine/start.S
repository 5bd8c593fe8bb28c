/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A routine's way in. It is called uncached, since another may have stood here before. */
#include "console/flush.inc"
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	flush_cache
	move	$t0, $sp
	li	$sp, ROUTINE_STACK - 24
	sw	$t0, 16($sp)
	sw	$ra, 20($sp)

	la	$t9, routine_main
	li	$a0, ROUTINE_BUFFER
	jalr	$t9
	 nop

	lw	$ra, 20($sp)
	lw	$sp, 16($sp)
	jr	$ra
	 nop
