/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The helper's side of the cable, and the CRC. */

#define CRC_POLYNOMIAL 0xedb88320

	/* Adds the low byte of r0, and changes r0. */
	.macro	crc_byte
	xor	r12, r0
	extu.b	r0, r0
	shll2	r0
	mov.l	@(r0, r13), r0
	shlr8	r12
	xor	r0, r12
	.endm

	/* Sets T if no byte waits. */
	.macro	test_flag
	mov.b	@r11, r0
	tst	#1, r0
	.endm

	.macro	read_link
	li	SATURN_LINK_IN, r1
	mov.b	@r1, r0
	extu.b	r0, r0
	.endm

	.macro	write_link register
	li	SATURN_LINK_OUT, r1
	mov.b	\register, @r1
	.endm

make_crc_table:
	li	CRC_POLYNOMIAL, r4
	li	256, r5
1:	add	#-1, r5
	mov	r5, r1
	mov	#8, r2
2:	shlr	r1
	bf	3f
	xor	r4, r1
3:	dt	r2
	bf	2b
	mov	r5, r0
	shll2	r0
	mov.l	r1, @(r0, r13)
	tst	r5, r5
	bf	1b
	return

/* Adds the r5 bytes at r4, which are one word or more. Leaves r4 behind them, and r6 and r7 alone. */
add_to_crc:
	shlr2	r5
1:	mov.l	@r4+, r1
	swap.w	r1, r2
	swap.b	r2, r0
	crc_byte
	mov	r2, r0
	crc_byte
	swap.b	r1, r0
	crc_byte
	mov	r1, r0
	crc_byte
	dt	r5
	bf	1b
	return

/* The next three change only r0 to r2. The first two return the PC's byte in r0. */

/* Answers with r0. */
exchange:
	mov	r0, r2
1:	test_flag
	bt	1b
	read_link
	write_link r2
	return

answer_idle:
	test_flag
	bt	answer_idle
	read_link
	mov	#SATURN_IDLE_KEY, r2
	xor	r0, r2
	write_link r2
	return

/* It does not wait. */
answer_busy:
	test_flag
	bt	2f
	read_link
	mov.l	@(STATUS_PROGRESS, r14), r2
	cmp/eq	#SATURN_ASK_PROGRESS, r0
	bt	1f
	xor	#SATURN_BUSY_KEY, r0
	mov	r0, r2
1:	write_link r2
2:	return

/* These move r0, add it to the CRC, and change only r0 to r2. */
put_byte:
	mov	r0, r2
	crc_byte
	mov	r2, r0
	jump	exchange

get_byte:
	enter
	mov	#0, r0
	call	exchange
	mov	r0, r2
	crc_byte
	mov	r2, r0
	leave

/* These do the same with r4, and change only r0 to r4. */
put_crc:
	not	r12, r4
put_word:
	enter
	mov	#4, r3
1:	swap.w	r4, r0
	shlr8	r0
	call	put_byte
	shll8	r4
	dt	r3
	bf	1b
	leave

get_word:
	enter
	mov	#4, r3
1:	call	get_byte
	shll8	r4
	or	r0, r4
	dt	r3
	bf	1b
	leave

	pool
