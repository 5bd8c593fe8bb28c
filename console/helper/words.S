/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * console/helper/words.h. A load from RAM takes 7 cycles, so the rest of each loop hides in its
 * delay slots, where the compiler does not put it.
 */
#include "console/helper/hash.h"
#include "console/helper/protocol.h"

	.set	noreorder
	.text

#define out	$a0
#define in	$a1
#define from	$a2
#define head	$t0
#define stop	$t1
#define word	$t2

/* Copies from \source until "out" is at "stop", in 12 cycles a word. */
.macro copy_words source
1:	lw	word, 0(\source)
	addiu	out, 4
	sw	word, -4(out)
	bne	out, stop, 1b
	 addiu	\source, 4
.endm

	.globl	words_unpack
words_unpack:
	beq	out, in, return
	 nop
	lw	head, 0(in)
	addiu	in, 4
	andi	stop, head, HELPER_MAX_LITERALS
	beqz	stop, match
	 sll	stop, 2
	addu	stop, out
	copy_words in

match:	srl	stop, head, HELPER_MATCH_SHIFT - 2
	andi	stop, HELPER_MAX_MATCH << 2
	beqz	stop, words_unpack
	 addu	stop, out
	srl	head, HELPER_DISTANCE_SHIFT
	sll	from, head, 2
	addiu	head, -1
	beqz	head, repeat
	 subu	from, out, from
	copy_words from
	b	words_unpack
	 nop

repeat:	lw	word, 0(from)
1:	addiu	out, 4
	bne	out, stop, 1b
	 sw	word, -4(out)
	b	words_unpack
	 nop

#define at	$a0
#define end	$a1
#define reply	$a2
#define size	$v0 /* of the reply */
#define even	$t3
#define odd	$t4

#ifndef HELPER_FOR_RUNS
	.globl	words_find_runs
words_find_runs:
	srl	size, end, HELPER_RUN_CELL_BITS
	addu	end, at
	move	word, $zero
next_run:
	addiu	stop, at, HELPER_RUN_CELL
	sb	$zero, 0(reply)
1:	lw	even, 0(at)
	lw	odd, 4(at)
	bne	even, word, 2f
	 lw	even, 8(at)
	bne	odd, word, 2f
	 lw	odd, 12(at)
	bne	even, word, 2f
	 addiu	at, 16
	bne	odd, word, 2f
	 li	even, 1
	bne	at, stop, 1b
	 nop
	sb	even, 0(reply)
2:	lw	word, -4(stop)
	move	at, stop
	bne	at, end, next_run
	 addiu	reply, 1
#endif
return:	jr	$ra
	 nop

	.globl	words_sum
words_sum:
	addu	end, at
	li	HASH_FACTOR_REGISTER, HASH_FACTOR
	move	size, $zero
next_sum:
	addiu	stop, at, HELPER_SUM_CELL
	sltu	even, end, stop
	beqz	even, 1f
	 addiu	size, 8
	move	stop, end
1:	hash_begin
2:	lw	word, 0(at)
	addiu	at, 4
	hash_mix word
	bne	at, stop, 2b
	 hash_multiply word
	hash_finish even, odd
	sw	even, 0(reply)
	sw	odd, 4(reply)
	bne	at, end, next_sum
	 addiu	reply, 8
	jr	$ra
	 nop
