/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The monitor's ways in and out. Like the BIOS, it takes k0 from the program, and nothing else. */
#include "console/flush.inc"
#include "console/monitor/protocol.h"

/* The bits of the cause that neither an interrupt nor a system call has. */
#define CAUSE_FAULTS 0x5c

	.set	noreorder
	.set	noat

/* Applies \op to the registers from r2 on, and their places in the frame. */
.macro for_registers op
	.irp	number, 2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,27,28,29,30,31
	\op	$\number, BOX(\number)($k0)
	.endr
.endm

	.section .entry, "ax"
	.globl	start, monitor_return, monitor_visit, monitor_exception, monitor_trap
	.globl	monitor_resume, monitor_give_up
start:
	b	begin
	 nop

	.org	MONITOR_UNHOOK - MONITOR_BASE
	j	monitor_unhook
	 nop

monitor_return:
	move	$a0, $v0
	.org	MONITOR_EXIT - MONITOR_BASE
exit:	la	$ra, exit	/* a program that is let go exits again */
	b	1f
	 li	$at, CODE_EXIT << 2

/* Pushes the status register's stack of modes, as the CPU does. */
monitor_visit:
	li	$at, CODE_VISIT << 2
1:	mfc0	$t0, COP0_STATUS
	nop
	andi	$t1, $t0, 0x3f
	xor	$t0, $t1
	sll	$t1, 2
	andi	$t1, 0x3f
	or	$t0, $t1
	mtc0	$t0, COP0_STATUS
	nop
	nop
	lui	$k0, %hi(MONITOR_BOX)
	b	save
	 sw	$ra, BOX(FRAME_PC)($k0)

/* An interrupt that finds nothing to do here is late by some 40 cycles. */
monitor_exception:
	mfc0	$k0, COP0_CAUSE
	nop
	andi	$k0, CAUSE_FAULTS
	bnez	$k0, monitor_trap
#ifdef PORT_EXCHANGES
	 lui	$k0, %hi(DATEL_LINK_STROBE_AT)
	lw	$k0, %lo(DATEL_LINK_STROBE_AT)($k0)
	nop
	lbu	$k0, 0($k0)
#else
	 lui	$k0, CART_PORTS >> 16
	lbu	$k0, CART_SELECT($k0)
#endif
	nop
	andi	$k0, 1
	bnez	$k0, monitor_trap
	 lui	$k0, %hi(MONITOR_BOX)
	lw	$k0, BOX(BOX_HAS_VBLANK)($k0)
	nop
	bnez	$k0, monitor_trap
	 nop
to_bios:
	lui	$k0, %hi(MONITOR_BOX)
	lw	$k0, BOX(BOX_NEXT)($k0)
	nop
	jr	$k0
	 nop

monitor_trap:
	lui	$k0, %hi(MONITOR_BOX)
	lw	$k0, BOX(BOX_BUSY)($k0)
	nop
	bnez	$k0, to_bios
	 lui	$k0, %hi(MONITOR_BOX)
	sw	$at, BOX(1)($k0)
	mfc0	$at, COP0_EPC
	nop
	sw	$at, BOX(FRAME_PC)($k0)
	mfc0	$at, COP0_CAUSE
	nop
save:	sw	$at, BOX(FRAME_CAUSE)($k0)
	mfc0	$at, COP0_DEBUG
	mtc0	$zero, COP0_DEBUG
	sw	$at, BOX(BOX_HITS)($k0)
	sw	$k0, BOX(BOX_BUSY)($k0)
	for_registers sw
	mfc0	$t0, COP0_STATUS
	mfc0	$t1, COP0_ADDRESS
	mflo	$t2
	mfhi	$t3
	sw	$t0, BOX(FRAME_STATUS)($k0)
	sw	$t1, BOX(FRAME_ADDRESS)($k0)
	sw	$t2, BOX(FRAME_LO)($k0)
	sw	$t3, BOX(FRAME_HI)($k0)
	la	$t9, monitor_handle
	b	run
	 nop

begin:	li	$sp, MONITOR_STACK - 16
	jal	monitor_begin
	 nop

monitor_give_up:
	lui	$t0, CART_PORTS >> 16
	sb	$zero, CART_DATA($t0)
	la	$t9, monitor_attend
run:	li	$sp, MONITOR_STACK - 16
	jalr	$t9
	 nop

	/* The frame's r26 is free, and holds where to go. */
	lui	$k0, %hi(MONITOR_BOX)
	sw	$v0, BOX(26)($k0)
	lw	$t0, BOX(FRAME_STATUS)($k0)
	lw	$t2, BOX(FRAME_LO)($k0)
	lw	$t3, BOX(FRAME_HI)($k0)
	lw	$at, BOX(BOX_HITS)($k0)
	mtlo	$t2
	mthi	$t3
	mtc0	$t0, COP0_STATUS
	for_registers lw
	sw	$zero, BOX(BOX_BUSY)($k0)
	mtc0	$at, COP0_DEBUG
	lw	$at, BOX(1)($k0)
	lw	$k0, BOX(26)($k0)
	nop
	jr	$k0
	 nop

monitor_resume:
	lui	$k0, %hi(MONITOR_BOX)
	lw	$k0, BOX(FRAME_PC)($k0)
	nop
	jr	$k0
	 rfe

	flush_cache_function monitor_flush_cache
