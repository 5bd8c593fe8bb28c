/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The fixed addresses of hook-datel.c. */
#include "console/flush.inc"
#include "console/resident/link-datel.h"

	.set	noreorder
	.section .entry, "ax"

/* The next element, a second function, the first function, and a word that the kernel ignores. */
	.globl	start
start:	.word	0, 0, hook_handle_interrupt
	.org	DATEL_HOOK_STROBE - DATEL_HOOK_BASE
	.word	0

	.globl	monitor_flush_cache
monitor_flush_cache:
	flush_cache
	jr	$ra
	 nop
