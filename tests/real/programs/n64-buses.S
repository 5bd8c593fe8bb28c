/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Stores the PIF's 64 bytes at 803F5000h, and behind them the PI's four timings for a save chip. */
	.globl	start
start:
	lui	$t0, 0xa480
	li	$t1, 0x003f5000
	li	$t2, 0x1fc007c0
1:	lw	$t3, 0x18($t0)
	andi	$t3, 3
	bnez	$t3, 1b
	sw	$t1, 0($t0)
	sw	$t2, 4($t0)
2:	lw	$t3, 0x18($t0)
	andi	$t3, 3
	bnez	$t3, 2b

	lui	$t0, 0xa460
	li	$t1, 0xa03f5040
	.irp	at, 0, 4, 8, 12
	lw	$t2, 0x24 + \at($t0)
	sw	$t2, \at($t1)
	.endr
	jr	$ra
