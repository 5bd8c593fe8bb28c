/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the boot handler of a Datel cart calls, uncached. It never returns. See stub-datel.h. */
#include "console/resident/stub-datel.h"
#include "console/hardware.h"

/* For code that the helper calls. */
#define STACK 0x801ffff0

	.set	noreorder
	.section .entry, "ax"

/*
 * The PC is silent for a while, and then asks. Whichever strobe rises tells the board, without a
 * write: where a PAR3 has RAM, the others have flash.
 */
	.globl	start
start:
	mtc0	$zero, COP0_STATUS
	li	$t0, DATEL_STROBE
	li	$t1, DATEL_PAR3_STROBE
	lbu	$t2, 0($t0)
	lbu	$t3, 0($t1)
	not	$t2
	andi	$t2, 1		/* the usual strobe can rise */
	xori	$t3, 0xfe	/* zero if the PAR3's can */
	li	$t6, DATEL_STATE_IDLE

1:	lbu	$t5, 0($t1)
	lbu	$t4, 0($t0)
	xori	$t5, 0xff
	and	$t4, $t2
	bnez	$t4, 2f
	 or	$t5, $t3
	bnez	$t5, 1b
	 nop
	move	$t0, $t1
	li	$t6, DATEL_STATE_PAR3
2:	sw	$t0, DATEL_STROBE_AT
	sw	$t6, DATEL_STATE_AT

3:	li	$t9, HELPER_BASE + UNCACHED
	li	$sp, STACK
	jalr	$t9
	 nop
	b	3b
	 nop

/* As the loader enters a program. The helper has flushed the cache. */
	.org	DATEL_LAUNCH - RESIDENT_STUB_BASE
	li	$t0, STATUS_GTE
	mtc0	$t0, COP0_STATUS
	mtc0	$zero, COP0_DEBUG
	li	$t0, IRQ_STATUS
	sw	$zero, IRQ_MASK - IRQ_STATUS($t0)
	sw	$zero, 0($t0)
	li	$t0, ROUTINE_BUFFER
	lw	$t9, 0($t0)
	lw	$gp, 4($t0)
	lw	$sp, 8($t0)
	li	$a0, 1
	move	$a1, $zero
	move	$fp, $sp
	jr	$t9
	 lui	$ra, REBOOT_ADDRESS >> 16
