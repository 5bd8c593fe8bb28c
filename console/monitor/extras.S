/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The entry point of the extras, and the profiler's interrupt handler. */
#include "console/hardware.h"
#include "console/monitor/protocol.h"

/* The period is 32,768 to 65,535 cycles, so that the samples keep step with nothing. */
#define SHORTEST_PERIOD 0x8000

	.set	noreorder
	.set	noat

	.section .entry, "ax"
	.globl	monitor_sample, monitor_execute
	.org	MONITOR_COPY_GTE - MONITOR_EXTRAS_BASE
	j	monitor_copy_gte
	 nop

/* The instruction is stored and run uncached, so neither the cache nor the write queue is stale. */
monitor_execute:
	la	$t0, 1f + UNCACHED
	sw	$a2, 0($t0)
	jr	$t0
	 nop
1:	nop
	jr	$ra
	 move	$v0, $a1

/* Applies \op to the registers that monitor_sample uses. */
.macro for_scratch op
	lui	$k0, %hi(scratch)
	\op	$t0, %lo(scratch + 0)($k0)
	\op	$t1, %lo(scratch + 4)($k0)
	\op	$t2, %lo(scratch + 8)($k0)
.endm

/* Appends 16 bits to the log, whose count is in t0. */
.macro log_t2
	andi	$t1, $t0, MONITOR_LOG_SIZE - 1
	addu	$t1, $k0
	sh	$t2, %lo(MONITOR_LOG)($t1)
	addiu	$t0, 2
.endm

#if (MONITOR_EXTRAS_BASE + 0x8000) >> 16 != (MONITOR_BOX + 0x8000) >> 16
#error "monitor_sample reaches its own words, the log and the box with one value of k0"
#endif

/*
 * The general vector leads here during a profile. Saving the whole frame 690 times a second would
 * slow the program by too much, so this gets by with three registers.
 */
monitor_sample:
	for_scratch sw
	mfc0	$t1, COP0_CAUSE
	lui	$t0, TIMER(0) >> 16
	andi	$t1, CAUSE_CODE_BITS
	bnez	$t1, pass_on
	 lw	$t2, BOX(BOX_TIMER_IRQ)($k0)
	lw	$t1, %lo(IRQ_STATUS)($t0)
	nop
	and	$t1, $t2
	beqz	$t1, pass_on
	 nor	$t2, $t2, $zero
	sw	$t2, %lo(IRQ_STATUS)($t0)

	/* Marsaglia's xorshift gives the next period. */
	lw	$t0, BOX(BOX_RANDOM)($k0)
	lw	$t2, BOX(BOX_TIMER)($k0)
	sll	$t1, $t0, 13
	xor	$t0, $t1
	srl	$t1, $t0, 17
	xor	$t0, $t1
	sll	$t1, $t0, 5
	xor	$t0, $t1
	sw	$t0, BOX(BOX_RANDOM)($k0)
	ori	$t0, SHORTEST_PERIOD
	sh	$t0, TIMER_TARGET($t2)

	/* A sample may need two entries. */
	lw	$t0, BOX(BOX_LOGGED)($k0)
	lw	$t1, BOX(BOX_LOG_FETCHED)($k0)
	mfc0	$t2, COP0_EPC
	subu	$t1, $t0, $t1
	sltiu	$t1, MONITOR_LOG_SIZE - 2
	bnez	$t1, 1f
	 lw	$t1, BOX(BOX_LOST)($k0)
	nop
	addiu	$t1, 1
	b	3f
	 sw	$t1, BOX(BOX_LOST)($k0)

1:	lw	$t1, BOX(BOX_PAGE)($k0)
	srl	$t2, SAMPLE_PAGE_SHIFT
	beq	$t1, $t2, 2f
	 sw	$t2, BOX(BOX_PAGE)($k0)
	ori	$t2, SAMPLE_IS_PAGE
	log_t2
2:	mfc0	$t2, COP0_EPC
	nop
	srl	$t2, 2
	andi	$t2, SAMPLE_IS_PAGE - 1
	log_t2
	sw	$t0, BOX(BOX_LOGGED)($k0)

	/* Another interrupt that is pending goes the usual way, which mends the pc by itself. */
3:	lui	$t0, TIMER(0) >> 16
	lw	$t1, %lo(IRQ_STATUS)($t0)
	lw	$t0, %lo(IRQ_MASK)($t0)
	mfc0	$t2, COP0_EPC
	and	$t0, $t1
	andi	$t0, IRQ_ALL
	bnez	$t0, pass_on
	 lw	$t0, 0($t2)

	/* An interrupt comes after a GTE command has run, and still points at it. */
	li	$t1, GTE_COMMAND
	srl	$t0, GTE_COMMAND_SHIFT
	bne	$t0, $t1, 4f
	 nop
	addiu	$t2, 4
4:	sw	$t2, %lo(resume_at)($k0)
	for_scratch lw
	lw	$k0, %lo(resume_at)($k0)
	nop
	jr	$k0
	 rfe

pass_on:
	for_scratch lw
	j	monitor_exception
	 nop

scratch:
	.word	0, 0, 0
resume_at:
	.word	0
