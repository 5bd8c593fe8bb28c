/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The console's end of a pushed read; see protocol.h. It stands where a routine does. */
#include "console/flush.inc"
#include "console/helper/protocol.h"
#include "console/layout.h"
#include "console/push/protocol.h"

/* At this address of the ports a write is queued, and the CPU goes on meanwhile. */
#define QUEUED_PORTS (CART_PORTS & 0x1fffffff)

/* The code fits in so many bytes. They are the cache's first, and only they are flushed. */
#define ROOM 0x180
.if ROUTINE_BASE % CACHE_SIZE
.error "the code does not begin at the start of the cache"
.endif

/* About 20 ms, for the PC's first edge. */
#define START_ROUNDS 0x6000

/* Between two looks at /SEL. The PC gives code of ours 0.6 ms to leave the lines to the firmware. */
#define STRETCH_BYTES 128

#define at	$a0
#define end	$a1
#define delay	$a2
#define table	$a3
#define crc	$v0
#define ack	$v1
#define byte	$t0
#define latch	$t1
#define wait	$t2
#define tmp	$t3
#define stop	$t4
#define cart	$t5

	.set	noreorder

/* Two cycles, and two more for each count in "wait". */
.macro count_down
1:	bgtz	wait, 1b
	 addiu	wait, -1
.endm

.macro leave_if_selected
	lbu	tmp, CART_SELECT(cart)
	nop
	andi	tmp, 1
	bnez	tmp, leave
	 nop
.endm

	.section .entry, "ax"

/* Called uncached, since another routine may have stood here before. */
	.globl	start
start:
	flush_cache ROOM
	la	$t9, push
	jr	$t9
	 lui	cart, QUEUED_PORTS >> 16

push:	srl	delay, end, 16
	andi	end, PUSH_MAX_BYTES
	addu	end, at
	lui	table, SCRATCHPAD >> 16
	li	crc, -1
	move	ack, $zero
	li	wait, START_ROUNDS

await_edge:
	leave_if_selected
	lb	tmp, CART_DATA(cart)
	beqz	wait, leave
	 addiu	wait, -1
	bgez	tmp, await_edge
	 nop

next_stretch:
	addiu	stop, at, STRETCH_BYTES
	sltu	tmp, end, stop
	beqz	tmp, next_byte
	 nop
	move	stop, end

/* The CRC is spread over the first two parts, so that each has twelve cycles. */
next_byte:
	lbu	byte, 0(at)
	xori	ack, LATCH_ACK
	andi	latch, byte, 7
	or	latch, ack
	sb	latch, CART_DATA(cart)

	move	wait, delay
	count_down
	xor	tmp, crc, byte
	andi	tmp, 0xff
	sll	tmp, 2
	or	tmp, table
	xori	ack, LATCH_ACK
	srl	latch, byte, 3
	andi	latch, 7
	or	latch, ack
	sb	latch, CART_DATA(cart)

	move	wait, delay
	count_down
	lw	tmp, 0(tmp)
	srl	crc, 8
	xor	crc, tmp
	addiu	at, 1
	move	wait, delay
	xori	ack, LATCH_ACK
	srl	latch, byte, 6
	or	latch, ack
	sb	latch, CART_DATA(cart)

	count_down
	bne	at, stop, next_byte
	 nop

	leave_if_selected
	bne	at, end, next_stretch
	 nop

leave:	li	latch, HELPER_WORKING
	sb	latch, CART_DATA(cart)
	not	crc
	lui	tmp, %hi(HELPER_BUFFER)
	jr	$ra
	 sw	crc, %lo(HELPER_BUFFER)(tmp)

.if . - start > ROOM
.error "the code is larger than ROOM"
.endif
