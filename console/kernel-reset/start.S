/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The way into reset.c. The loader calls it without a stack, and takes up its own again. */
#include "console/flush.inc"
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	li	$sp, KERNEL_RESET_STACK - 16
	j	kernel_reset_main
	 nop

	flush_cache_function kernel_reset_flush_cache
