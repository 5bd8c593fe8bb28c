/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The calls of tty.h. A frame has its kind in r8, its data at r9, its length in r10, and its CRC
 * in r11.
 */
#include "console/saturn/hardware.h"
#include "console/saturn/macros.inc"
#include "console/saturn/tty/protocol.h"

/* Rounds of a wait for the link's flag, of some 0.7 us each. */
#define WAIT_ROUNDS 1500000

#define CRC_POLYNOMIAL 0xedb88320

	/* Compilers for bare SuperH put an underscore before each name. */
	.macro	function name
	.globl	\name, _\name
\name:
_\name:
	.endm

	.data
	.balign	4
number:
	.long	0
rounds_to_wait:
	.long	WAIT_ROUNDS

	.text
	.balign	4
	function xplorer_tty_write
	enter
1:	tst	r5, r5
	bt	3f
	mov	#TTY_MAX_DATA, r6
	cmp/hs	r6, r5
	bt	2f
	mov	r5, r6
2:	sub	r6, r5
	mov	r4, r7
	add	r6, r7
	push	r7, r5
	mov	#TTY_OUTPUT, r5
	call	send_frame
	pop	r5, r4
	jump	1b
3:	leave

	function xplorer_tty_read
	mov	#TTY_INPUT, r5
	mov	#0, r6
	jump	send_frame

	function xplorer_tty_exit
	enter
	push	r4
	mov	r15, r4
	mov	#TTY_EXIT, r5
	mov	#4, r6
	call	send_frame
	pop	r4
	leave

/* Sends the r6 bytes at r4 as a frame of the kind r5. Returns the byte of input, or -1. */
send_frame:
	enter
	push	r8, r9, r10, r11
	mov	r5, r8
	mov	r4, r9
	mov	r6, r10
	li	number, r1
	mov.l	@r1, r0
	add	#1, r0
	mov.l	r0, @r1
	/* A wait that ends in vain leaves all routines at once, by this copy of the stack pointer. */
	mov	r15, r7

try_frame:
	call	await_ask
	mov	#-1, r11
	mov	r8, r0
	call	put_byte
	li	number, r0
	mov.l	@r0, r0
	call	put_byte
	mov	r10, r0
	call	put_byte
	mov	#0, r5
1:	cmp/eq	r5, r10
	bt	2f
	mov	r5, r0
	mov.b	@(r0, r9), r0
	call	put_byte
	add	#1, r5
	jump	1b

2:	not	r11, r4
	mov	#4, r5
3:	swap.w	r4, r0
	shlr8	r0
	call	exchange
	shll8	r4
	dt	r5
	bf	3b

	/* r4 gathers the low nibbles of the PC's three bytes, and r6 their sum. */
	mov	#TTY_SUM_START, r6
	mov	#3, r5
4:	call	exchange
	add	r0, r6
	and	#0xf, r0
	shll2	r4
	shll2	r4
	or	r0, r4
	dt	r5
	bf	4b
	call	exchange
	xor	r6, r0
	tst	#TTY_SUM_MASK, r0
	bf	try_frame

	swap.b	r4, r0
	tst	#1, r0
	bt	no_input
	extu.b	r4, r0
	jump	end_frame

nobody_listens:
	mov	r7, r15
	li	rounds_to_wait, r1
	mov	#1, r0
	mov.l	r0, @r1
no_input:
	mov	#-1, r0
end_frame:
	pop	r11, r10, r9, r8
	leave

/* These change only r0 to r3. */

/* It answers no other byte, which may be for a library's link service. */
await_ask:
	li	rounds_to_wait, r3
	mov.l	@r3, r3
1:	li	SATURN_LINK_FLAG, r1
	mov.b	@r1, r0
	tst	#1, r0
	bt	2f
	li	SATURN_LINK_IN, r1
	mov.b	@r1, r0
	cmp/eq	#TTY_ASK, r0
	bt	3f
2:	dt	r3
	bf	1b
	jump	nobody_listens
3:	li	rounds_to_wait, r1
	li	WAIT_ROUNDS, r0
	mov.l	r0, @r1
	mov	#TTY_READY, r0
	jump	exchange

/* Adds r0 to the CRC, and goes on into exchange. */
put_byte:
	extu.b	r0, r0
	xor	r0, r11
	li	CRC_POLYNOMIAL, r1
	mov	#8, r2
1:	shlr	r11
	bf	2f
	xor	r1, r11
2:	dt	r2
	bf	1b

/* Answers the PC's next byte with r0, and returns it in r0. */
exchange:
	mov	r0, r2
	li	WAIT_ROUNDS, r3
	li	SATURN_LINK_FLAG, r1
1:	mov.b	@r1, r0
	tst	#1, r0
	bf	2f
	dt	r3
	bf	1b
	jump	nobody_listens
2:	li	SATURN_LINK_IN, r1
	mov.b	@r1, r0
	li	SATURN_LINK_OUT, r1
	mov.b	r2, @r1
	return

	pool
