/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Bare PlayStation code. It makes a BIOS call, stores the sum of the PAYLOAD bytes that follow it,
 * and returns.
 */
#define RESULT	    0x80100000
#define A_VECTOR    0xa0
#define FLUSH_CACHE 0x44

	.globl	start
start:	move	$t9, $ra
	li	$t1, FLUSH_CACHE
	li	$t0, A_VECTOR
	jalr	$t0

	la	$t0, payload
	addu	$t1, $t0, PAYLOAD
	move	$t2, $zero
1:	lbu	$t3, ($t0)
	addiu	$t0, 1
	addu	$t2, $t3
	bne	$t0, $t1, 1b
	sw	$t2, RESULT
	jr	$t9

	.balign	16
payload:
