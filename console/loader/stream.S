/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * uint32_t loader_take_stream(void *to, uint32_t len)
 *
 * Takes whole words by the keyed cycle, and returns their hash; see LOADER_STREAM. wire/keyed.c is
 * the other end. A byte takes 28 cycles, or 32 with the COM_DELAY of a game.
 */
#include "console/hardware.h"

#define KEYED_BYTES 254

/* For each block, at about 14 cycles each. */
#define TIMEOUT_ROUNDS 0x40000

#define at	$a0
#define end	$a1
#define stop	$a2 /* where the block ends */
#define cart	$a3
#define hash	$v0
#define rounds	$v1
#define lines	$t0
#define earlier $t1 /* the lines before the last change */
#define key	$t2

	.set	noreorder
	.text

/* Waits for as long as \branch takes the lines and \value. The PC may be gone. */
.macro await branch, value
1:	lbu	lines, CART_DATA(cart)
	bltz	rounds, loader_restart
	 addiu	rounds, -1
	\branch	lines, \value, 1b
.endm

	.globl	loader_take_stream
loader_take_stream:
	lui	cart, CART_PORTS >> 16
	addu	end, at
	move	hash, at
	li	rounds, TIMEOUT_ROUNDS
	await	bne, $zero
	 li	key, LATCH_ACK
	sb	key, CART_DATA(cart)
	move	earlier, $zero

next_block:
	addiu	stop, at, KEYED_BYTES
	sltu	key, end, stop
	beqz	key, take_key
	 li	rounds, TIMEOUT_ROUNDS
	move	stop, end
take_key:
	await	beq, earlier
	 nop
	/* Lines may settle apart, so each change gets a second look. */
	lbu	lines, CART_DATA(cart)
	nop
	xor	key, lines, earlier
	move	earlier, lines

next_byte:
	await	beq, earlier
	 nop
	lbu	lines, CART_DATA(cart)
	xor	earlier, key
	xor	earlier, lines
	sb	earlier, 0(at)
	addiu	at, 1
	bne	at, stop, next_byte
	 move	earlier, lines
	bne	at, end, next_block
	 nop

	await	bne, $zero
	 move	at, hash
	sb	$zero, CART_DATA(cart)

1:	lw	lines, 0(at)
	addiu	at, 4
	addu	hash, lines
	sll	lines, hash, 10
	addu	hash, lines
	srl	lines, hash, 6
	bne	at, end, 1b
	 xor	hash, lines
	jr	$ra
	 nop
