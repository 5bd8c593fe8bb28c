/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Stores a byte at 803F5000h for each 64 KB of the N64's RAM: 1 if any of it is not zero. */
	.set	noreorder
	.globl	start
start:
	lui	$t0, 0x8000
	li	$t1, 0x803f5000
	lui	$t2, 0x8040
1:	move	$t3, $zero
2:	lw	$t4, 0($t0)
	addiu	$t0, 4
	or	$t3, $t4
	andi	$t4, $t0, 0xffff
	bnez	$t4, 2b
	 sltu	$t4, $zero, $t3
	sb	$t4, 0($t1)
	bne	$t0, $t2, 1b
	 addiu	$t1, 1
	jr	$ra
	 nop
