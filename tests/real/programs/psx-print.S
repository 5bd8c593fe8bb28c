/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bare PlayStation code. It prints a line through the BIOS, and returns 7. */
#define A_VECTOR 0xa0
#define WRITE	 0x03
#define STDOUT	 1

	.globl	start
start:	move	$s0, $ra
	addiu	$sp, -16
	li	$a0, STDOUT
	la	$a1, text
	la	$a2, text_end
	subu	$a2, $a1
	li	$t1, WRITE
	li	$t0, A_VECTOR
	jalr	$t0

	li	$v0, 7
	jr	$s0

text:	.ascii	"hello, Datel\n"
text_end:
