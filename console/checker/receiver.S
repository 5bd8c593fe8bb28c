/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * See console/checker/protocol.h; wire/keyed.c is the other end. A read of the cart takes 9 cycles.
 * So a change is seen within 12 cycles, and a byte takes 28 of the 33 that the PC allows.
 */
#include "console/checker/visit.h"

#define at	$t6
#define end	$t7
#define stop	$a0 /* where the next key is due */
#define key	$a1
#define lines	$a2
#define earlier $a3 /* the lines before the last change */
#define sum	$v0
#define byte	$v1
#define rounds	$t4
#define looks	$t5

	.set	noreorder
	head	receiver, RECEIVER_HEAD_SIZE

	lw	at, %lo(receiver + RECEIVER_RANGE)(base)
	lw	end, %lo(receiver + RECEIVER_RANGE + 4)(base)
	lw	stop, %lo(receiver + RECEIVER_RANGE_COPY)(base)
	lw	tmp, %lo(receiver + RECEIVER_RANGE_COPY + 4)(base)
	bne	at, stop, return
	 move	sum, $zero
	bne	end, tmp, return
	 move	earlier, $zero

	enter
	li	looks, HELPER_LOOKS
	li	tmp, HELPER_READY | LATCH_ACK
	sb	tmp, CART_DATA(base)

/* The load in the delay slot is the next round's, or else a second look at lines that have settled. */
await_change:
	lbu	lines, CART_DATA(base)
	li	rounds, HELPER_ROUNDS
1:	bne	lines, earlier, take_symbol
	 lbu	lines, CART_DATA(base)
	bnez	rounds, 1b
	 addiu	rounds, -1

	/* The PC may be gone, or strobe for the firmware. */
	lbu	tmp, CART_SELECT(base)
	beqz	looks, finish
	 andi	tmp, 1
	beqz	tmp, await_change
	 addiu	looks, -1

finish:	leave	sum, receiver + RECEIVER_SUM

take_symbol:
	li	looks, HELPER_LOOKS
	beq	at, stop, take_key
	 xor	byte, lines, earlier
	xor	byte, key
	sb	byte, 0(at)
	addu	sum, byte
	addiu	at, 1
	bne	at, end, await_change
	 move	earlier, lines
	b	finish
take_key:
	 move	key, byte
	addiu	stop, at, HELPER_KEYED_BYTES
	b	await_change
	 move	earlier, lines

return:	jr	$ra
	 nop
