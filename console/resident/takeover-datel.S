/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The link calls this to end a program and leave the console to the standalone helper. Nothing of
 * the program may run again: no interrupt handler, breakpoint hook or DMA.
 */
#include "console/hardware.h"
#include "console/monitor/protocol.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	mtc0	$zero, COP0_STATUS
	mtc0	$zero, COP0_DEBUG
	li	$t0, IRQ_MASK
	sw	$zero, 0($t0)

	addiu	$t1, $t0, DMA_CONTROL - IRQ_MASK + 16 * (DMA_CHANNELS - 1)
	addiu	$t2, $t0, DMA_CONTROL - IRQ_MASK
1:	sw	$zero, 0($t1)
	bne	$t1, $t2, 1b
	 addiu	$t1, -16

	lw	$t0, MONITOR_SIGN
	li	$t1, MONITOR_EXIT
	li	$ra, RESIDENT_STUB_BASE + UNCACHED
	bne	$t0, $t1, 2f
	 addiu	$t1, MONITOR_UNHOOK - MONITOR_EXIT
	jr	$t1
	 nop
2:	jr	$ra
	 nop
