/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Each kind of access to `cell`, in 100 rounds once `go` is set. It exits with a sum of what it read. */
	.set	noreorder
	.text
	.globl	main
	.type	main, @function
main:	la	$t0, cell
1:	lw	$t1, go
	nop
	beqz	$t1, 1b
	 move	$v0, $zero
	li	$t2, 100
	li	$t3, 0x112233f4

round:	sw	$t3, 0($t0)
	sb	$t2, 0($t0)	/* beside the traced half */
	sw	$t3, 4($t0)	/* and so is this */
byte:	sb	$t3, 2($t0)
part:	swl	$t2, 3($t0)
	b	2f
taken:	 sh	$t3, 2($t0)
	addiu	$v0, 1
2:	bnez	$zero, main
passed:	 sb	$t3, 3($t0)
signed:	lb	$t1, 3($t0)
	addiu	$t2, -1
	bnez	$t2, round
	 addu	$v0, $t1
	jr	$ra
	 nop
	.size	main, . - main

	.data
	.globl	cell, go
cell:	.word	0, 0
go:	.word	0
