/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The Saturn's helper: its entry, and the requests of protocol.h. It is one unit with the files
 * that it includes, so that BSR reaches all of it.
 *
 * A routine may change r0 to r7 unless it says less. These hold throughout:
 *
 *	r11	SATURN_LINK_FLAG
 *	r12	the running CRC, inverted
 *	r13	the CRC's table
 *	r14	SATURN_STATUS
 */
#include "console/saturn/helper/protocol.h"
#include "console/saturn/macros.inc"

#define STACK_TOP (SATURN_HELPER_BASE + SATURN_HELPER_ROOM)
#define CRC_TABLE (SATURN_HELPER_BASE + SATURN_HELPER_CODE_ROOM)

#define SR_MASK_ALL 0xf0

/* The system manager ends a report on the pads within a frame. */
#define SMPC_WAIT_ROUNDS 4000
#define SMPC_ROUND_US	 10

	.text
	.globl	start
start:
	jump	take_link
	.fill	STATUS_SIZE, 1, 0

/* The firmware's interrupt handlers run from the flash, which is about to show other bytes. */
take_link:
	stc	sr, r2
	mov	r2, r0
	or	#SR_MASK_ALL, r0
	ldc	r0, sr
	mov	r15, r1
	li	STACK_TOP, r15
	push	r1, r2, r8, r9, r10, r11, r12, r13, r14
	enter
	li	SATURN_LINK_FLAG, r11
	li	CRC_TABLE, r13
	li	SATURN_STATUS, r14
	call	make_crc_table

idle:
	call	answer_idle
	li	SATURN_START, r1
	cmp/eq	r1, r0
	bf	idle

	/* From here on r8 is the operation, r9 the address and r10 the length. */
	mov	#-1, r12
	call	get_word
	mov	r4, r8
	call	get_word
	mov	r4, r9
	call	get_word
	mov	r4, r10
	mov	r12, r6
	call	get_word
	mov	r6, r12
	not	r6, r6
	cmp/eq	r6, r4
	bf	idle

	mov	#SATURN_END, r0
	cmp/hi	r0, r8
	bt	idle
	mov	#SATURN_ACCEPTED, r0
	call	exchange
	mova	operations, r0
	shll2	r8
	mov.l	@(r0, r8), r0
	jmp	@r0
	nop

	.balign	4
operations:
	.long	read, write, sum, identify, take_over, commit, end

read:
	tst	r10, r10
	bt	finish
	mov.b	@r9+, r0
	call	put_byte
	add	#-1, r10
	jump	read

write:
	mov	#SATURN_NOT_BEGUN, r0
	mov.l	r0, @(STATUS_VERDICT, r14)
1:	tst	r10, r10
	bt	finish
	call	get_byte
	mov.b	r0, @r9
	add	#1, r9
	add	#-1, r10
	jump	1b

sum:
	shlr2	r10
1:	tst	r10, r10
	bt	finish
	push	r12
	mov	#-1, r12
	mov	r9, r4
	li	SATURN_CELL_SIZE, r5
	call	add_to_crc
	mov	r4, r9
	not	r12, r4
	pop	r12
	call	put_word
	add	#-1, r10
	jump	1b

identify:
	call	read_id
finish:
	call	put_crc
	jump	idle

take_over:
	mov.l	@(STATUS_ROLE, r14), r0
	cmp/eq	#SATURN_GUEST, r0
	bf	finish
	mov	#SATURN_OWNER, r0
	mov.l	r0, @(STATUS_ROLE, r14)
	mov	#SMPC_SLAVE_OFF, r4
	call	tell_smpc
	mov	#SMPC_RESET_BUTTON_OFF, r4
	call	tell_smpc
	jump	finish

commit:
	call	put_crc
	mov.l	@(STATUS_VERDICT, r14), r0
	cmp/eq	#SATURN_NOT_BEGUN, r0
	bf	1f
	call	carry_out_order
	mov.l	r0, @(STATUS_VERDICT, r14)
1:	jump	idle

end:
	call	put_crc
	mov.l	@(STATUS_ROLE, r14), r0
	cmp/eq	#SATURN_GUEST, r0
	bt	return_to_firmware
	cmp/eq	#SATURN_OWNER, r0
	bt	reset_console
	jump	idle

return_to_firmware:
	lds.l	@r15+, pr
	pop	r14, r13, r12, r11, r10, r9, r8, r2, r1
	mov	r1, r15
	ldc	r2, sr
	return

reset_console:
	mov	#SMPC_RESET_SYSTEM, r4
	call	tell_smpc
1:	jump	1b

/* Gives the command r4. A game may have left the flag set, so the wait for it has an end. */
tell_smpc:
	enter
	li	SMPC_FLAG, r5
	li	SMPC_WAIT_ROUNDS, r6
1:	mov.b	@r5, r0
	tst	#1, r0
	bt	2f
	mov	#SMPC_ROUND_US, r0
	call	pause
	dt	r6
	bf	1b
2:	mov	#1, r0
	mov.b	r0, @r5
	li	SMPC_COMMAND, r5
	mov.b	r4, @r5
	leave

/* Waits for at least r0 microseconds, and changes only r0. A round is 4 cycles of 35 to 38 ns. */
pause:
	shll2	r0
	shll	r0
1:	dt	r0
	bf	1b
	return

	pool

#include "console/saturn/helper/link.inc"
#include "console/saturn/helper/chips.inc"
#include "console/saturn/helper/order.inc"
