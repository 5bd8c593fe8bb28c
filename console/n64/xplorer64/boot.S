/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The stub that receives the helper; see protocol.h. Every byte of it is a chance to hang the
 * firmware, so it has no time-out, and runs uncached without a stack.
 */
#include "console/n64/hardware.h"
#include "console/n64/layout.h"
#include "console/n64/xplorer64/protocol.h"

#define lines	  $v0
#define key	  $v1
#define at	  $a0
#define end	  $a1
#define hash	  $a2
#define group_end $a3
#define scratch	  $t0
#define clock	  $t1
#define port	  $t2
#define pi	  $t3
#define own	  $t4
#define prime	  $t5
#define firmware  $t9

	.set	noreorder

	.section .entry, "ax"
	.globl	start
start:
	move	firmware, $ra
	lui	port, %hi(X64_PORT)
	lui	pi, %hi(N64_PI_STATUS)
	lui	own, %hi(image_end + N64_UNCACHED)
	li	prime, X64_HASH_PRIME

start_over:
	li	at, X64_HELPER_BASE + N64_UNCACHED
	lw	end, %lo(image_end + N64_UNCACHED)(own)
	li	hash, X64_HASH_SEED
	addu	end, at
	bal	take_edge
	 move	clock, $zero

next_group:
	bal	take_edge
	 addiu	group_end, at, X64_GROUP_BYTES
	move	key, lines
next_byte:
	bal	take_edge
	 sll	key, 1
	xor	lines, key
	andi	lines, X64_DATA
	sb	lines, 0(at)
	xor	hash, lines
	multu	hash, prime
	addiu	at, 1
	bne	at, group_end, next_byte
	 mflo	hash
	bne	at, end, next_group
	 lw	scratch, %lo(image_end + N64_UNCACHED + 4)(own)

	/* No level of D7 is 1, so after a wrong hash only a strobe ends the wait. */
	bne	hash, scratch, take_edge
	 li	clock, 1
	j	X64_HELPER_BASE /* stays in the uncached segment */
	 move	$ra, firmware

/* Waits for D7 to be at the level @clock, and lets /ACK follow. */
take_edge:
	lw	scratch, %lo(N64_PI_STATUS)(pi)
	andi	scratch, N64_PI_BUSY
	bnez	scratch, take_edge
	 nop
	lw	lines, 0(port)
	andi	scratch, lines, X64_SELECT
	bnez	scratch, strobed
	 andi	scratch, lines, X64_CLOCK
	bne	scratch, clock, take_edge
	 sll	scratch, 4
	sw	scratch, 0(port)
	jr	$ra
	 xori	clock, X64_CLOCK

strobed:
	andi	lines, X64_DATA
	xori	lines, X64_PREFIX
	bnez	lines, start_over
	 nop
	jr	firmware
	 sw	$zero, 0(port)
