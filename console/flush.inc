/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Flushing the instruction cache without the BIOS, whose vectors may not exist yet. */

#include "console/hardware.h"

/* Flushes the cache's first @size bytes. It must run uncached, and changes t0 to t4 alone. */
.macro flush_cache size=CACHE_SIZE
	li	$t0, CACHE_CONTROL
	mfc0	$t1, COP0_STATUS
	lw	$t2, 0($t0)
	mtc0	$zero, COP0_STATUS
	li	$t3, CACHE_WRITE_TAGS
	sw	$t3, 0($t0)
	li	$t3, STATUS_ISOLATE
	mtc0	$t3, COP0_STATUS
	li	$t4, \size
	nop

	/* While the cache is isolated, a store clears a line's tag and never reaches RAM. */
1:	addiu	$t4, -CACHE_LINE
	bnez	$t4, 1b
	 sw	$zero, 0($t4)

	mtc0	$zero, COP0_STATUS
	nop
	nop
	sw	$t2, 0($t0)
	mtc0	$t1, COP0_STATUS
.endm

/* Defines void \name(void), which cached code may call. */
.macro flush_cache_function name
	.globl	\name
\name:	la	$t0, 2f + UNCACHED
	jr	$t0
	 nop
2:	flush_cache
	jr	$ra
	 nop
.endm
