/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Bare N64 code. It adds up the PAYLOAD bytes that follow it, and returns if their sum is SUM and
 * it runs uncached. Otherwise it hangs. With -DSTAYS it hangs in any case.
 */
#define UNCACHED_SEGMENT 5

	.globl	start
start:	move	$t9, $ra
	bal	1f
1:	srl	$t0, $ra, 29
	bne	$t0, UNCACHED_SEGMENT, hang

	addiu	$t0, $ra, payload - 1b
	addu	$t1, $t0, PAYLOAD
	move	$t2, $zero
2:	lbu	$t3, ($t0)
	addiu	$t0, 1
	addu	$t2, $t3
	bne	$t0, $t1, 2b
	bne	$t2, SUM, hang
#ifndef STAYS
	jr	$t9
#endif
hang:	b	hang

	.balign	16
payload:
