/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The loader's way in from the firmware, and its way out into the program. */
#include "console/hardware.h"
#include "console/layout.h"
#include "console/quiet.inc"

	.set	noreorder
	.section .entry, "ax"

/* Nothing of what ran before may run again: no interrupt handler, breakpoint hook or DMA. */
	.globl	start
start:
	li	$t0, STATUS_GTE
	mtc0	$t0, COP0_STATUS
	mtc0	$zero, COP0_DEBUG
	sw	$zero, LOADER_BOUND
	stop_interrupts_and_dma

/* void loader_restart(void) */
	.globl	loader_restart
loader_restart:
	li	$sp, LOADER_STACK - 16
	j	loader_main
	 nop

/*
 * void loader_start(uint32_t pc, uint32_t gp, uint32_t sp, uint32_t ra)
 * Enters the program as the BIOS does, by way of call.S, which brought us here and is still in
 * place: its first two instructions fetch t9.
 */
	.globl	loader_start
loader_start:
	li	$t0, IRQ_STATUS
	sw	$zero, 0($t0)
	move	$t9, $a0
	move	$gp, $a1
	move	$sp, $a2
	move	$fp, $a2
	li	$a0, 1
	move	$ra, $a3

	/* What the loader has left in these depends on the cable's timing. */
	.set	noat
	.irp	register, $1, $v0, $v1, $a1, $a2, $a3, $t5, $t6, $t7, $t8
	move	\register, $zero
	.endr
	.irp	register, $s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7
	move	\register, $zero
	.endr
	li	$t0, CALL_BASE + 8
	jr	$t0
	 nop
