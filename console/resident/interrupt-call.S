/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Calls a function in a game, for firmware that can only write memory there. The PC points the
 * general vector at this. The next exception puts the vector back, makes the call, and goes on.
 */
#include "console/bios.h"
#include "console/flush.inc"
#include "console/hardware.h"
#include "console/layout.h"
#include "console/resident/interrupt-call.h"

/* The frame has a word for each register. These go where the unsaved s0 to s4 would. */
#define FRAME	     (INTERRUPT_CALL_STACK - 4 * 32)
#define SAVED_LO     (4 * 16)
#define SAVED_HI     (4 * 17)
#define SAVED_STATUS (4 * 18)
#define SAVED_EPC    (4 * 19)
#define SAVED_CAUSE  (4 * 20)

	.set	noreorder
	.set	noat

/* Applies \op to the registers that a function may change, and to sp. */
.macro for_registers op
	.irp	number, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,24,25,29,31
	\op	$\number, 4 * \number($k0)
	.endr
.endm

	.section .entry, "ax"
	.globl	start
start:	b	1f
	 nop
	.org	INTERRUPT_CALL_TARGET
target:	.word	0
	.org	INTERRUPT_CALL_VECTOR
vector:	.word	0, 0

1:	li	$k0, FRAME
	for_registers sw
	mflo	$t0
	mfhi	$t1
	mfc0	$t2, COP0_STATUS
	mfc0	$t3, COP0_EPC
	mfc0	$t4, COP0_CAUSE
	sw	$t0, SAVED_LO($k0)
	sw	$t1, SAVED_HI($k0)
	sw	$t2, SAVED_STATUS($k0)
	sw	$t3, SAVED_EPC($k0)
	sw	$t4, SAVED_CAUSE($k0)

	lw	$t0, vector
	lw	$t1, vector + 4
	lw	$t9, target
	li	$t2, BIOS_GENERAL_VECTOR
	sw	$t0, 0($t2)
	jal	flush
	 sw	$t1, 4($t2)
	jalr	$t9
	 addiu	$sp, $k0, -16

	li	$k0, FRAME
	lw	$t0, SAVED_LO($k0)
	lw	$t1, SAVED_HI($k0)
	lw	$t2, SAVED_STATUS($k0)
	lw	$t3, SAVED_EPC($k0)
	mfc0	$t4, COP0_EPC
	mtlo	$t0
	mthi	$t1
	mtc0	$t2, COP0_STATUS
	bne	$t3, $t4, return
	 nop
	for_registers lw
	j	BIOS_GENERAL_VECTOR
	 nop

/* The function has had an exception of its own. Ours comes again if it is returned from. */
return:	lw	$t0, SAVED_CAUSE($k0)
	lw	$t1, 0($t3)
	andi	$t0, CAUSE_CODE_BITS
	bnez	$t0, 1f
	 srl	$t1, GTE_COMMAND_SHIFT
	li	$t0, GTE_COMMAND
	bne	$t0, $t1, 1f
	 nop
	addiu	$t3, 4		/* an interrupt comes after a GTE command has run */
1:	sw	$t3, SAVED_EPC($k0)
	for_registers lw
	lw	$k0, SAVED_EPC($k0)
	nop
	jr	$k0
	 rfe

	flush_cache_function flush
