/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The link calls this to end a program and leave the console to the standalone helper. Nothing of
 * the program may run again: no interrupt handler, breakpoint hook or DMA.
 */
#include "console/hardware.h"
#include "console/monitor/protocol.h"
#include "console/quiet.inc"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	mtc0	$zero, COP0_STATUS
	mtc0	$zero, COP0_DEBUG
	stop_interrupts_and_dma

	lw	$t0, MONITOR_SIGN
	li	$t1, MONITOR_EXIT
	li	$ra, RESIDENT_STUB_BASE + UNCACHED
	bne	$t0, $t1, 2f
	 addiu	$t1, MONITOR_UNHOOK - MONITOR_EXIT
	jr	$t1
	 nop
2:	jr	$ra
	 nop
