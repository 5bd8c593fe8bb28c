/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * console/helper/port.h on the Xplorer's ports; wire/clocked.c, keyed.c and burst.c are the other end.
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
#define key	$v1 /* of a group, or of a keyed block */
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

.macro reset_timeout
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
extend_wait:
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
	jal	extend_wait
	 nop
	b	\name
	 nop
2:	sb	latch, CART_DATA(cart)
	lbu	lines, CART_DATA(cart)
	reset_timeout
	jr	resume
	 addiu	edge, \next - \name
.endm

	answer	await_rise, bltz, await_fall
	answer	await_fall, bgez, await_rise

/* What the acknowledged routines begin with. */
begin:
	reset_timeout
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

#define earlier	$a2 /* the lines before the last change; it takes turns with "lines" */
#define table	$a3
#define mask	$t1
#define stop	$t7

/*
 * Waits until the lines differ from \last, in rounds of 12 cycles. The load in a delay slot is the
 * next round's, or else the second look that the lines get, 325 ns after the first. The next
 * instruction cannot use it.
 */
.macro await_change now, last
	lbu	\now, CART_DATA(cart)
	xor	mask, \last, key
	bne	\now, \last, 2f
	 lbu	\now, CART_DATA(cart)
1:	bltzal	rounds, extend_wait
	 addiu	rounds, -1
	beq	\now, \last, 1b
	 lbu	\now, CART_DATA(cart)
2:
.endm

/* Stores the byte that \now brings, and adds it to the CRC but for a last "xor crc, tmp". */
.macro store_byte now, offset
	xor	tmp, \now, mask
	sb	tmp, \offset(at)
	xor	tmp, crc
	andi	tmp, 0xff
	sll	tmp, 2
	or	tmp, table
	lw	tmp, 0(tmp)
	srl	crc, 8
.endm

/* Waits until the lines are 00h. */
await_zero:
	move	resume, $ra
1:	lbu	lines, CART_DATA(cart)
	bltzal	rounds, extend_wait
	 addiu	rounds, -1
	bnez	lines, 1b
	 nop
	jr	resume
	 nop

/* 30.5 cycles a byte, its CRC included. Each block is a key and an even number of bytes. */
routine port_take_keyed
	jal	begin
	 lui	table, SCRATCHPAD >> 16
	jal	await_zero
	 not	crc, $a2
	li	tmp, HELPER_READY | LATCH_ACK
	sb	tmp, CART_DATA(cart)

next_block:
	move	earlier, lines
	await_change lines, earlier
	addiu	stop, at, HELPER_KEYED_BYTES
	sltu	tmp, end, stop
	beqz	tmp, next_pair
	 xor	key, lines, earlier
	move	stop, end

next_pair:
	await_change earlier, lines
	addiu	at, 2
	store_byte earlier, -2
	xor	crc, tmp
	await_change lines, earlier
	li	rounds, HELPER_ROUNDS
	store_byte lines, -1
	bne	at, stop, next_pair
	 xor	crc, tmp
	bne	at, end, next_block
	 li	looks, HELPER_LOOKS

	jal	await_zero
	 li	latch, HELPER_READY
	b	finish
	 sb	latch, CART_DATA(cart)

#undef mask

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
drop_ack:
	 move	latch, $zero
	jalr	resume, edge
	 nop
	b	finish
	 nop

#ifndef HELPER_FOR_RUNS
#define size	$a2
#define times	$a3
#define wait	$t0 /* in sixteenths of a cycle; what a wait overshoots is taken off the next */
#define period	$t6

/* The second half of a byte has so much less to do than the first. */
#define SPARE_CYCLES 15

.macro count_down
1:	bgez	wait, 1b
	 addiu	wait, -2 * HELPER_BURST_UNITS
.endm

/*
 * An edge starts the console's clock for one burst: each nibble comes halfway between two reads of
 * the PC's. A burst ends by showing the next one's first nibble, which then has time to settle.
 */
routine port_give_bursts
	jal	begin
	 lbu	bits, 0(at)
	andi	latch, bits, 0xf

next_burst:
	jalr	resume, edge
	 addu	stop, at, size
	srl	wait, times, 16
	andi	period, times, 0xffff

next_byte:
	srl	latch, bits, 4
	count_down
	sb	latch, CART_DATA(cart)
	add_to_crc bits
	addiu	at, 1
	beq	at, end, drop_ack
	 addu	wait, period
	lbu	bits, 0(at)
	count_down
	andi	latch, bits, 0xf
	sb	latch, CART_DATA(cart)
	addiu	wait, SPARE_CYCLES * HELPER_BURST_UNITS
	bne	at, stop, next_byte
	 addu	wait, period
	b	next_burst
	 nop
#endif
