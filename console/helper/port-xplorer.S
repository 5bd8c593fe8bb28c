/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * console/helper/port.h on the Xplorer's ports; wire/clocked.c is the other end.
 *
 * D7 is the clock, and both of its edges count. It is the sign bit of an lb, so one branch tests
 * it. A port access of the PC's lasts about 34 cycles; here a read of the cart takes 9 and a write
 * 6, which is what the cycle counts below go by.
 */
#include "console/hardware.h"
#include "console/helper/protocol.h"

#define GROUP_BYTES 7

#define at	$a0 /* the next byte in memory */
#define end	$a1
#define crc	$v0
#define key	$v1 /* a group's first symbol, shifted once for each byte */
#define lines	$t0 /* the PC's data lines */
#define latch	$t1 /* what the next edge is answered with */
#define rounds	$t2
#define looks	$t3
#define tmp	$t4
#define edge	$t5 /* await_rise or await_fall, whichever is next */
#define resume	$t6 /* their return address */
#define count	$t7
#define cart	$t8
#define caller	$t9

	.set	noreorder
	.set	noat
	.text

.macro routine name
	.globl	\name
\name:	move	caller, $ra
	lui	cart, CART_PORTS >> 16
.endm

.macro be_patient
	li	rounds, HELPER_ROUNDS
	li	looks, HELPER_LOOKS
.endm

.macro add_to_crc byte
	xor	tmp, crc, \byte
	andi	tmp, 0xff
	sll	tmp, 2
	lui	$1, SCRATCHPAD >> 16
	or	tmp, $1
	lw	tmp, 0(tmp)
	srl	crc, 8
	xor	crc, tmp
.endm

/* A wait has run out of rounds. It gets more, unless the PC is gone or strobes for the firmware. */
look_up:
	lbu	tmp, CART_SELECT(cart)
	addiu	looks, -1
	andi	tmp, 1
	bnez	tmp, 1f
	 li	rounds, HELPER_ROUNDS
	beqz	looks, 1f
	 nop
	jr	$ra
	 nop
1:	j	helper_leave
	 move	$a0, $zero

/*
 * Waits for an edge, answers it with the latch, and reads the lines again, which have settled by
 * then. The answer stands at most 13 + 12 + 6 cycles after the edge: before the PC's next access.
 */
.macro answer name, branch_if_come, next
\name:	lb	lines, CART_DATA(cart)
1:	addiu	rounds, -1
	\branch_if_come lines, 2f
	 nop
	bgez	rounds, 1b
	 lb	lines, CART_DATA(cart)
	jal	look_up
	 nop
	b	\name
	 nop
2:	sb	latch, CART_DATA(cart)
	lbu	lines, CART_DATA(cart)
	be_patient
	jr	resume
	 addiu	edge, \next - \name
.endm

	answer	await_rise, bltz, await_fall
	answer	await_fall, bgez, await_rise

/* What the acknowledged routines begin with. */
begin:
	be_patient
	addu	end, at
	la	edge, await_rise
	jr	$ra
	 li	crc, -1

/* And end with: if the clock is high, one more edge, on which the latch loses its /ACK. */
finish:
	la	tmp, await_rise
	beq	edge, tmp, 1f
	 andi	latch, HELPER_DONE
	jalr	resume, edge
	 nop
1:	jr	caller
	 not	crc

	.globl	port_show
port_show:
	lui	cart, CART_PORTS >> 16
	jr	$ra
	 sb	$a0, CART_DATA(cart)

routine port_greet
	jal	begin
	 li	latch, HELPER_DONE
	b	finish
	 addiu	edge, await_fall - await_rise

/*
 * A group is a key and up to seven symbols. A byte is its symbol, clock and all, xor the key
 * shifted left once more than for the byte before. The PC picks the key so that the top bits fit.
 */
routine port_take
	jal	begin
	 move	latch, $a2
	move	count, $zero
1:	beq	at, end, finish
	 nop
	jalr	resume, edge
	 xori	latch, LATCH_ACK
	bnez	count, 2f
	 addiu	count, -1
	move	key, lines
	b	1b
	 li	count, GROUP_BYTES

2:	sll	key, 1
	xor	lines, key
	sb	lines, 0(at)
	add_to_crc lines
	b	1b
	 addiu	at, 1

/*
 * Waits for an edge in rounds of 12 cycles. The load in the delay slot is the next round's, or else
 * the second look that the lines get, 350 ns after the clock. The next instruction cannot use it.
 */
.macro await_symbol branch_if_not_come
	lb	lines, CART_DATA(cart)
1:	bltzal	rounds, look_up
	 addiu	rounds, -1
	\branch_if_not_come lines, 1b
	 lb	lines, CART_DATA(cart)
.endm

.macro take_byte branch_if_not_come
	await_symbol \branch_if_not_come
	sll	key, 1
	xor	lines, key
	sb	lines, 0(at)
.endm

/* 27 cycles a symbol, which leaves no time for the CRC. */
routine port_take_stream
	addu	end, at
	addiu	end, -GROUP_BYTES
	be_patient
next_group:
	subu	tmp, end, at
	bltz	tmp, 3f
	 addiu	count, at, GROUP_BYTES - 1 /* this group's last byte */
	await_symbol bgez
	li	rounds, HELPER_ROUNDS
	move	key, lines
	li	looks, HELPER_LOOKS

2:	take_byte bltz
	beq	at, count, next_group
	 addiu	at, 1
	take_byte bgez
	b	2b
	 addiu	at, 1

3:	jr	caller
	 move	$v0, at

/*
 * Lowest bits first: four to an edge in a stream, or else three beside /ACK. A stream ends with
 * two edges that show nothing, so that /ACK is low for what follows.
 */
#define width	$a2
#define mask	$a3
#define bits	$v1

routine port_give
	jal	begin
	 addiu	width, 3
	li	mask, 1
	sllv	mask, mask, width
	addiu	mask, -1
	move	latch, $zero

1:	beq	at, end, 3f
	 li	count, 8
	lbu	bits, 0(at)
	addiu	at, 1
	add_to_crc bits
2:	nor	latch, mask	/* /ACK changes its level, unless the mask covers it */
	andi	latch, LATCH_ACK
	and	tmp, bits, mask
	jalr	resume, edge
	 or	latch, tmp
	subu	count, width
	bgtz	count, 2b
	 srlv	bits, bits, width
	b	1b
	 nop

3:	andi	mask, LATCH_ACK
	beqz	mask, finish
	 move	latch, $zero
	jalr	resume, edge
	 nop
	b	finish
	 nop
