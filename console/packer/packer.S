/* SPDX-License-Identifier: GPL-2.0-or-later */
/* See console/packer/protocol.h. It reads each word once, so memory may change meanwhile. */
#include "console/flush.inc"
#include "console/layout.h"
#include "console/packer/protocol.h"

/* The lines of the cache that this image can be in end here. */
	.set	CACHED_END, (PACKER_BASE + PACKER_ROOM) % CACHE_SIZE

#define at	   $a0
#define end	   $a1
#define out	   $a2
#define group_end  $a3
#define sum	   $v0
#define tags	   $v1
#define word	   $t0
#define old	   $t1 /* what its slot held */
#define slot	   $t2
#define slot_at	   $t3
#define tmp	   $t4
#define successor  $t5 /* the address of the last slot's, less PACKER_SUCCESSORS */
#define tags_at	   $t6
#define dictionary $t7
#define last_group $t8 /* the last address at which a group's output is sure to fit */

	.set	noreorder
	.section .entry, "ax"

/* Ends a word, whose tag is \tag. */
.macro next_word tag
	ori	tags, \tag
	bne	at, group_end, pack_word
	 addu	successor, dictionary, slot
.endm

/* Another routine may have stood here before. */
	.globl	start
start:
	flush_cache CACHED_END
	la	tmp, begin
	jr	tmp
	 move	sum, $zero

begin:	li	dictionary, PACKER_DICTIONARY
	addiu	out, dictionary, PACKER_OUTPUT - PACKER_DICTIONARY
	addiu	last_group, out, PACKER_OUTPUT_SIZE - 4 - PACKER_GROUP_SIZE
	move	successor, dictionary

pack_group:
	move	tags_at, out
	addiu	out, 4
	addiu	group_end, at, PACKER_GROUP_SIZE

pack_word:
	lw	word, 0(at)
	addiu	at, 4
	srl	slot, word, PACKER_SHIFT_1
	srl	tmp, word, PACKER_SHIFT_2
	addu	slot, tmp
	srl	tmp, word, PACKER_SHIFT_3
	addu	slot, tmp
	andi	slot, PACKER_SLOTS - 1
	sll	slot_at, slot, 2
	addu	slot_at, dictionary
	lw	old, 0(slot_at)
	addu	sum, word
	beq	old, word, is_there
	 sll	tags, PACKER_TAG_BITS

	sw	word, 0(slot_at)
	xor	old, word
	srl	old, 8
	beqz	old, is_near
	 sb	slot, PACKER_SUCCESSORS(successor)
	swr	word, 0(out)
	swl	word, 3(out)
	addiu	out, 4
	next_word PACKER_NEW
	b	end_group
	 nop

is_near:
	sb	slot, 0(out)
	sb	word, 1(out)
	addiu	out, 2
	next_word PACKER_NEAR
	b	end_group
	 nop

is_known:
	sb	slot, PACKER_SUCCESSORS(successor)
	sb	slot, 0(out)
	addiu	out, 1
	next_word PACKER_KNOWN
	b	end_group
	 nop

is_there:
	lbu	tmp, PACKER_SUCCESSORS(successor)
	nop
	bne	tmp, slot, is_known
	 nop
	next_word PACKER_EXPECTED

end_group:
	swr	tags, 0(tags_at)
	beq	at, end, reply
	 swl	tags, 3(tags_at)
	sltu	tmp, last_group, out
	beqz	tmp, pack_group
reply:	 lui	tmp, %hi(HELPER_BUFFER)
	sw	at, %lo(HELPER_BUFFER + PACKER_REPLY_STOP)(tmp)
	sw	out, %lo(HELPER_BUFFER + PACKER_REPLY_END)(tmp)
	jr	$ra
	 sw	sum, %lo(HELPER_BUFFER + PACKER_REPLY_SUM)(tmp)
