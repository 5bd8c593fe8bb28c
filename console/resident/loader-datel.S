/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Serves the link in place of the standalone helper, so that the monitor can cover that. */
#include "console/flush.inc"
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	lw	$t0, DATEL_STROBE_AT
	li	$sp, ROUTINE_BUFFER - 16
	sw	$t0, DATEL_LINK_STROBE_AT
1:	jal	datel_link_serve
	 nop
	b	1b
	 nop

	flush_cache_function monitor_flush_cache
