/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A way through each kind of branch. Only the delay slots count in s0, and "wrong" is never met. */
	.set	noreorder
	.text

.macro taken instruction:vararg
	\instruction 1f
	 addiu	$s0, 1
	b	wrong
	 nop
1:
.endm

.macro not_taken instruction:vararg
	\instruction wrong
	 addiu	$s0, 1
.endm

	.globl	main
main:	move	$s0, $zero
	li	$t0, -1
	li	$t1, 1
	taken	beq $t0, $t0,
	not_taken beq $t0, $t1,
	taken	bne $t0, $t1,
	not_taken bne $t1, $t1,
	taken	blez $zero,
	not_taken blez $t1,
	taken	bgtz $t1,
	not_taken bgtz $t0,
	taken	bltz $t0,
	not_taken bltz $zero,
	taken	bgez $zero,
	not_taken bgezal $t0,
	taken	j
	jal	leaf
	 addiu	$s0, 1
	li	$t1, 2
itself:	bnez	$t1, itself
	 addiu	$t1, -1
	break
done:	j	bios_exit
	 move	$a0, $s0

leaf:	jr	$ra
	 addiu	$s0, 1

wrong:	j	bios_exit
	 li	$a0, 99
