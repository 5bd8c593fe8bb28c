/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * See console/checker/protocol.h; wire/burst.c is the other end. A read of the cart takes 9 cycles,
 * a write 7 and a read of RAM 7. So an edge is seen within 12 cycles, and a byte takes 34.
 */
#include "console/checker/visit.h"

/* A wait gives up after 2^18 rounds, 0.1 s. */
#define ROUND_BITS 18

/* The high nibble has so much less to do than the low one. */
#define SPARE_CYCLES 2

/* These outlast "enter". */
#define lead   $a0
#define period $a1
#define mask   $a2
#define at     $t6 /* the byte whose low nibble is shown */

#define sum	     $v0
#define sum_of_sent  $v1
#define sum_at_edge  $a3
#define byte	     $t4
#define high_nibble  $t5
#define lines	     $t7
#define wait	     $t9 /* what a wait overshoots is taken off the next */
#define rounds	     $1	 /* counts up from the last lines, shifted left by ROUND_BITS */

.macro count_down
1:	bgez	wait, 1b
	 addiu	wait, -2 * HELPER_BURST_UNITS
.endm

	.set	noreorder
	.set	noat
	head	sender, SENDER_HEAD_SIZE

	lw	at, %lo(sender + SENDER_BEFORE)(base)
	lhu	period, %lo(sender + SENDER_TIMES)(base)
	lhu	lead, %lo(sender + SENDER_TIMES + 2)(base)
	lbu	mask, %lo(sender + SENDER_BURST_MASK)(base)

	enter
	li	tmp, HELPER_DONE
	sb	tmp, CART_DATA(base)
	li	rounds, -SENDER_CLOCK << ROUND_BITS
	move	sum, $zero
	move	high_nibble, $zero
	move	wait, $zero

next_burst:
	move	sum_at_edge, sum_of_sent
	subu	sum_of_sent, sum, byte

/* When the rounds run out they carry into the last lines, which looks like a change of D0. */
await_change:
	lb	lines, CART_DATA(base)
	sra	tmp, rounds, ROUND_BITS
	beq	lines, tmp, await_change
	 addiu	rounds, 1

next_byte:
	count_down
	sb	high_nibble, CART_DATA(base)
	lbu	byte, 1(at)
	addu	wait, period
	count_down
	andi	tmp, byte, 0xf
	sb	tmp, CART_DATA(base)
	addu	sum, byte
	srl	high_nibble, byte, 4
	addiu	at, 1
	and	tmp, at, mask
	addu	wait, period
	bnez	tmp, next_byte
	 addiu	wait, SPARE_CYCLES * HELPER_BURST_UNITS

	/* Only now is there time to see whether the change was an edge of the clock. */
	xor	tmp, rounds, lines
	sll	rounds, lines, ROUND_BITS
	bltz	tmp, next_burst
	 move	wait, lead

	leave	sum_at_edge, sender + SENDER_SUM
