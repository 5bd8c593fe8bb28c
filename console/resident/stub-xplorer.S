/* SPDX-License-Identifier: GPL-2.0-or-later */
/* See console/resident/stub-xplorer.h. */
#include "console/hardware.h"
#include "console/layout.h"
#include "console/resident/stub-xplorer.h"

#define lines $t0
#define tmp   $t1
#define cart  $t2

	.set	noreorder
	.section .entry, "ax"

.macro copy_two_words to, from
	lui	$t0, %hi(\from)
	lw	$t2, %lo(\from)($t0)
	lw	$t3, %lo(\from + 4)($t0)
	lui	$t1, %hi(\to)
	sw	$t2, %lo(\to)($t1)
	sw	$t3, %lo(\to + 4)($t1)
.endm

	.globl	start
start:
	copy_two_words N00BROM_ENTRY, N00BROM_SAVED_WORDS
	.org	RESIDENT_STUB_PLAIN_ENTRY - RESIDENT_STUB_BASE
	mfc0	tmp, COP0_STATUS
	sw	$ra, caller
	srl	tmp, 1
	sll	tmp, 1
	mtc0	tmp, COP0_STATUS

idle:	lui	cart, CART_PORTS >> 16
	li	tmp, RESIDENT_STUB_IDLE
	sb	tmp, CART_DATA(cart)
1:	lbu	tmp, CART_SELECT(cart)
	lbu	lines, CART_DATA(cart)
	andi	tmp, 1
	xori	lines, RESIDENT_STUB_ASK
	beqz	lines, asked
	 xori	lines, RESIDENT_STUB_ASK ^ RESIDENT_STUB_CALL
	beqz	tmp, 1b
	 nop
	beqz	lines, call
	 xori	lines, RESIDENT_STUB_CALL ^ RESIDENT_STUB_LEAVE
	bnez	lines, 1b
	 nop

	sb	$zero, CART_DATA(cart)
	lw	$ra, caller
	copy_two_words N00BROM_SAVED_WORDS, N00BROM_ENTRY
	jr	$ra
	 nop

asked:	lw	tmp, answer
	li	$t3, RESIDENT_STUB_ASK
	sb	tmp, CART_DATA(cart)
1:	lbu	lines, CART_DATA(cart)
	nop
	beq	lines, $t3, 1b
	 nop
	b	idle

call:	 lui	$t9, (HELPER_BASE + UNCACHED) >> 16
	sb	$zero, CART_DATA(cart)
1:	lbu	tmp, CART_SELECT(cart)
	ori	$t9, HELPER_BASE & 0xffff
	andi	tmp, 1
	bnez	tmp, 1b
	 nop
	jalr	$t9
	 nop
	b	idle
	 nop

/* The firmware's return address, and the PC's name for that firmware. */
	.org	RESIDENT_STUB_ROOM - 8
caller:	.word	0
answer:	.word	0
