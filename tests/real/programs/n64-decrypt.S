/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Gives COUNT rows at 80210000h to the routine of build 2510 that decrypts one code. As in the
 * firmware's lists, a row takes 12 bytes and ends with a pointer to the next, and the second row of
 * a slide is passed over. The results go to a copy of the rows, SHIFT bytes further on.
 */
#define DECRYPT 0x80008090

	.set	noreorder
	.globl	start
start:
	addiu	$sp, -24
	sw	$ra, 16($sp)
	sw	$s0, 20($sp)
	lui	$s0, 0x8021

1:	addiu	$t0, $s0, 12
	sw	$t0, 8($s0)
	li	$t1, SHIFT
	addu	$a1, $s0, $t1
	addu	$t0, $t1
	sw	$t0, 8($a1)
	move	$a0, $s0
	li	$t0, DECRYPT
	jalr	$t0
	 li	$a2, -1

	li	$t0, SHIFT
	addu	$t0, $s0
	lbu	$t0, 0($t0)
	addiu	$s0, 12
	srl	$t0, 4
	li	$t1, 0x5
	beq	$t0, $t1, 2f
	 li	$t1, 0xb
	bne	$t0, $t1, 3f
	 nop
2:	addiu	$s0, 12
3:	li	$t0, 0x80210000 + 12 * COUNT
	sltu	$t0, $s0, $t0
	bnez	$t0, 1b
	 nop

	lw	$ra, 16($sp)
	lw	$s0, 20($sp)
	jr	$ra
	 addiu	$sp, 24
