/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The helper's way in and out: what it borrows on the one, it puts back on the other. */
#include "console/flush.inc"
#include "console/helper/protocol.h"
#include "console/layout.h"

	.set	noreorder

/* Applies \op to each register that the caller expects back, and its slot behind t0. */
.macro for_kept_registers op
	.set	slot, 0
	.irp	register, $s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7, $fp, $sp, $ra
	\op	\register, slot($t0)
	.set	slot, slot + 4
	.endr
.endm
#define SLOT_STATUS 44
#define SLOT_DELAY  48
#define SLOT_COMMON 52
#define SLOT_HI     56
#define SLOT_LO     60

	.section .entry, "ax"

/* Called uncached, since the cache may hold whatever stood here before. */
	.globl	start
start:
	la	$t9, check_image
flush_and_jump:
	flush_cache
	jr	$t9
	 nop

/* The image came under a plain sum. Jenkins's one-at-a-time hash, by words, sees what that misses. */
check_image:
	la	$t0, start
	addiu	$t1, $t0, %lo(image_size) - 4
	move	$t2, $zero
	lw	$t3, 0($t0)
1:	addiu	$t0, 4
	addu	$t2, $t3
	sll	$t3, $t2, 10
	addu	$t2, $t3
	srl	$t3, $t2, 6
	xor	$t2, $t3
	bne	$t0, $t1, 1b
	 lw	$t3, 0($t0)
	move	$t9, $ra
	beq	$t2, $t3, borrow
	 nop
go:	la	$t0, flush_and_jump + UNCACHED
	jr	$t0
	 nop
	.org	HELPER_UNCHECKED_SIZE

borrow:
	li	$t0, HELPER_REGISTERS
	for_kept_registers sw
	mfhi	$t2
	mflo	$t3
	sw	$t2, SLOT_HI($t0)
	sw	$t3, SLOT_LO($t0)
	lui	$t1, %hi(CART_DELAY)
	mfc0	$t2, COP0_STATUS
	lw	$t3, %lo(CART_DELAY)($t1)
	lw	$t4, %lo(COMMON_DELAY)($t1)
	mtc0	$zero, COP0_STATUS
	sw	$t2, SLOT_STATUS($t0)
	sw	$t3, SLOT_DELAY($t0)
	sw	$t4, SLOT_COMMON($t0)
	ori	$t3, 0xff
	xori	$t3, 0xff ^ HELPER_WAIT_STATES
	sw	$t3, %lo(CART_DELAY)($t1)
	andi	$t4, 0xffff ^ COMMON_FLOAT_MASK
	ori	$t4, COMMON_FLOAT_BIOS
	sw	$t4, %lo(COMMON_DELAY)($t1)

	addiu	$sp, $t0, HELPER_STACK - 16 - HELPER_REGISTERS
	addiu	$t1, $t0, HELPER_SCRATCHPAD - HELPER_REGISTERS
	jal	copy_scratchpad
	 lui	$t2, SCRATCHPAD >> 16
	j	helper_main
	 nop

/*
 * void helper_leave(uint32_t address)
 * From any depth, for @address or, if that is zero, the caller. The cache is flushed again, or it
 * would go on holding the helper when the PC has put the old bytes back.
 */
	.globl	helper_leave
helper_leave:
	move	$t9, $a0
	jal	port_show
	 move	$a0, $zero

	li	$t0, HELPER_REGISTERS
	addiu	$t2, $t0, HELPER_SCRATCHPAD - HELPER_REGISTERS
	jal	copy_scratchpad
	 lui	$t1, SCRATCHPAD >> 16

	lw	$t2, SLOT_HI($t0)
	lw	$t3, SLOT_LO($t0)
	mthi	$t2
	mtlo	$t3
	lw	$t2, SLOT_STATUS($t0)
	lw	$t3, SLOT_DELAY($t0)
	lw	$t4, SLOT_COMMON($t0)
	for_kept_registers lw
	lui	$t1, %hi(CART_DELAY)
	sw	$t3, %lo(CART_DELAY)($t1)
	sw	$t4, %lo(COMMON_DELAY)($t1)
	bnez	$t9, go
	 mtc0	$t2, COP0_STATUS
	b	go
	 move	$t9, $ra

/* Copies as much as the scratchpad holds from t2 to t1. */
copy_scratchpad:
	addiu	$t4, $t2, SCRATCHPAD_SIZE
1:	lw	$t3, 0($t2)
	addiu	$t2, 4
	sw	$t3, 0($t1)
	bne	$t2, $t4, 1b
	 addiu	$t1, 4
	jr	$ra
	 nop

/* The PC puts the hash here. */
	.section .last, "a"
	.balign	4
	.word	0
