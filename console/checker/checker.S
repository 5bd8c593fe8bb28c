/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * See console/checker/protocol.h. A word takes 14 cycles. Each byte of this image crosses the cable
 * six times, so it has no stack and changes only the registers that any function may change.
 */
#include "console/checker/protocol.h"
#include "console/flush.inc"
#include "console/layout.h"

/* The lines of the cache that this image can be in end here. */
	.set	CACHED_END, (CHECKER_BASE + CHECKER_ROOM + CACHE_LINE - 1) % CACHE_SIZE & -CACHE_LINE

#define word	$t0
#define base	$t5 /* of this image, uncached */
#define at	$t6
#define end	$t7
#define hash	$t8
#define next	$t9

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	b	begin
	 lui	base, %hi(start + UNCACHED)
	.org	CHECKER_HEAD_SIZE

begin:	lw	at, %lo(start + CHECKER_FROM)(base)
	lw	end, %lo(start + CHECKER_UNTIL)(base)
	la	next, add_word

/* Before the loop the cache may hold what stood here. After it, the PC may put that back. */
	.globl	checker_flush_and_jump
checker_flush_and_jump:
	flush_cache CACHED_END
	jr	next
	 move	hash, at

add_word:
	lw	word, 0(at)
	addiu	at, 4
	addu	hash, word
	sll	word, hash, 10
	addu	hash, word
	srl	word, hash, 6
	bne	at, end, add_word
	 xor	hash, word

	addiu	word, base, %lo(checker_flush_and_jump)
	sw	hash, %lo(start + CHECKER_RESULT)(base)
	jr	word
	 move	next, $ra
	.org	CHECKER_SIZE
