/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The boot code of a ROM that plays the cart for console/n64/saves/. It loads the program from
 * PROGRAM_AT to BASE, and calls it for each job from JOBS_AT on. A job is its five words, the status
 * and the data's CRC that must result, the length of its data, and those. At the first wrong result
 * it stops, so the last job shows that all were right.
 */
#include "console/n64/layout.h"

#define ROM	 0xb0000000
#define UNCACHED 0x20000000

#define JOB_SIZE    20
#define AT_STATUS   20
#define AT_DATA_CRC 32

#define from	 $s0
#define job	 $s1
#define status	 $s2
#define data_crc $s3

	/* Copies \len bytes of the ROM. */
	.macro	take to, len
	li	$t0, \to + UNCACHED
	addu	$t1, $t0, \len
1:	beq	$t0, $t1, 2f
	lw	$t2, 0(from)
	sw	$t2, 0($t0)
	addiu	from, 4
	addiu	$t0, 4
	b	1b
2:
	.endm

	.globl	start
start:
	li	$sp, 0x803ffe00
	li	job, BASE + SAVES_JOB + UNCACHED
	li	from, ROM + PROGRAM_AT
	take	CD64_JUMP_BASE, 256
	take	BASE, SAVES_PROGRAM_ROOM

	li	from, ROM + JOBS_AT
next:
	take	(BASE + SAVES_JOB), JOB_SIZE
	sw	$zero, AT_STATUS(job)
	sw	$zero, AT_DATA_CRC(job)
	lw	status, 0(from)
	lw	data_crc, 4(from)
	lw	$t3, 8(from)
	addiu	from, 12
	beqz	status, stop
	take	(BASE + SAVES_DATA), $t3

	li	$t0, ENTRY + UNCACHED
	jalr	$t0
	lw	$t0, AT_STATUS(job)
	lw	$t1, AT_DATA_CRC(job)
	bne	$t0, status, stop
	beq	$t1, data_crc, next
stop:
	b	stop
