/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Fills the screen green if it was started with the right gp, sp, data and bss, and red if not.
 * With TRUSTING it checks nothing, which gives the picture to compare with.
 */
	.set	reorder
	.text
	/* The entry point is not the first byte. */
	b	wrong

	.globl	start
start:
#ifndef TRUSTING
	la	$t0, _gp
	bne	$gp, $t0, wrong
	li	$t0, STACK
	bne	$sp, $t0, wrong

	la	$t0, ballast
	la	$t1, ballast_end
	li	$t3, 0x600dda7a
1:	lw	$t2, ($t0)
	bne	$t2, $t3, wrong
	addiu	$t0, 4
	bne	$t0, $t1, 1b

	la	$t0, zeros
	la	$t1, zeros_end
2:	lw	$t2, ($t0)
	bnez	$t2, wrong
	addiu	$t0, 4
	bne	$t0, $t1, 2b
#endif
	li	$t2, 0x0200ff00
	b	fill
wrong:
	li	$t2, 0x020000ff
fill:
	li	$t0, 0x1f801810
	li	$t1, 0x08000001		/* 320x240 */
	sw	$t1, 4($t0)
	li	$t1, 0x07040010		/* lines 16 to 256 */
	sw	$t1, 4($t0)
	li	$t1, 0x03000000		/* display on */
	sw	$t1, 4($t0)
	sw	$t2, ($t0)
	sw	$zero, ($t0)
	li	$t1, 240 << 16 | 320
	sw	$t1, ($t0)
3:	b	3b

	.data
ballast:
	.fill	BALLAST / 4, 4, 0x600dda7a
ballast_end:

	.bss
zeros:
	.space	4096
zeros_end:
