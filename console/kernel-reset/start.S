/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The way into cleanup.c. The loader calls it without a stack, and takes up its own again. */
#include "console/flush.inc"
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start, cleanup_flush_cache
start:
	li	$sp, CLEANUP_STACK - 16
	j	cleanup_main
	 nop

cleanup_flush_cache:
	la	$t0, 2f + UNCACHED
	jr	$t0
	 nop
2:	flush_cache
	jr	$ra
	 nop
