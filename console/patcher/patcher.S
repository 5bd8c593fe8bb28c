/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * See console/patcher/protocol.h. A word takes 18 cycles, which is the hash's time: loading and
 * storing happen while the multiplier works.
 *
 * It flushes no cache. The helper does as it starts, and nothing else runs here until it leaves.
 */
#include "console/helper/hash.h"
#include "console/layout.h"
#include "console/patcher/protocol.h"

#define to	  $a0
#define step	  $a1
#define cells	  $a2
#define in	  $a3
#define good	  $v0
#define registers $v1
#define from	  $t0
#define cell_end  $t1
#define number	  $t2
#define kind	  $t3
#define word	  $t4
#define addend	  $t5
#define tmp	  $t6

	.set	noreorder
	.section .entry, "ax"

/* The next instruction cannot use \register. */
.macro take_word register
	addiu	in, 4
	lwl	\register, -1(in)
	lwr	\register, -4(in)
.endm

/* Stores "word", and adds it to the hash but for a last hash_multiply. */
.macro put_word
	sw	word, 0(to)
	addu	to, step
	hash_mix word
.endm

	.globl	start
start:
	srl	cells, step, 16
	sll	step, 16
	sra	step, 16
	li	registers, PATCHER_SCRIPT
	addiu	in, registers, 4 * PATCH_REGISTERS
	li	HASH_FACTOR_REGISTER, HASH_FACTOR
	move	good, $zero

next_cell:
	sll	cell_end, step, PATCH_CELL_BITS
	addu	cell_end, to
	hash_begin

find_source:
	lw	from, 4 * PATCH_DISTANCE(registers)
	nop
	addu	from, to

next_operation:
	lbu	kind, 0(in)
	addiu	in, 1
	andi	number, kind, PATCH_MAX_NUMBER
	srl	kind, PATCH_KIND_SHIFT
	sltiu	tmp, kind, PATCH_ADDENDS
	beqz	tmp, other_kinds
	 sll	tmp, kind, 2
	addu	tmp, registers
	beqz	number, last_word
	 lw	addend, 0(tmp)

copy:	lw	word, 0(from)
	addu	from, step
	addiu	number, -1
	put_word
	bnez	number, copy
	 hash_multiply word

last_word:
	lw	word, 0(from)
	addu	from, step
	addu	word, addend
	put_word
	bne	to, cell_end, next_operation
	 hash_multiply word

end_cell:
	hash_finish tmp, word
	take_word kind
	nop
	xor	tmp, kind
	take_word kind
	sll	good, 1
	xor	word, kind
	or	tmp, word
	sltiu	tmp, 1
	addiu	cells, -1
	bnez	cells, next_cell
	 or	good, tmp

	lui	tmp, %hi(HELPER_BUFFER)
	jr	$ra
	 sw	good, %lo(HELPER_BUFFER)(tmp)

other_kinds:
	addiu	kind, -PATCH_LITERALS
	beqz	kind, literal
	 move	addend, $zero
	bgtz	kind, set
	 nop
	sll	number, PATCH_LONG_BITS
	b	copy
	 addiu	number, PATCH_LONG_WORDS - 1

set:	take_word word
	sll	number, 2
	addu	number, registers
	b	find_source
	 sw	word, 0(number)

literal:
	take_word word
	addu	from, step
	addiu	number, -1
	put_word
	bgez	number, literal
	 hash_multiply word
	bne	to, cell_end, next_operation
	 nop
	b	end_cell
	 nop
