/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries out an order, with no help from the PC, the firmware or the BIOS. */

#define TRIES 3

/* A page with more wrong half words takes no write at all, and the next would fare no better. */
#define MAX_WORN 8

/* Returns the CRC of the r7 bytes at r4 in r0, and answers the PC meanwhile. */
check_range:
	enter
	mov	#-1, r12
1:	tst	r7, r7
	bt	3f
	call	answer_busy
	li	SATURN_CELL_SIZE, r5
	cmp/hs	r5, r7
	bt	2f
	mov	r7, r5
2:	sub	r5, r7
	call	add_to_crc
	jump	1b
3:	not	r12, r0
	leave

/* Counts in r3 the half words at r8 that differ from r9. r6 gets the last, and r7 its value. */
compare_page:
	mov	#0, r3
	mov	r8, r4
	mov	r9, r2
	mov.l	@(ORDER_PAGE, r10), r5
	shlr	r5
1:	mov.w	@r4, r0
	mov.w	@r2+, r1
	cmp/eq	r0, r1
	bt	2f
	add	#1, r3
	mov	r4, r6
	extu.w	r0, r7
2:	add	#2, r4
	dt	r5
	bf	1b
	return

/* Makes the page at r8 like r9. Returns the number of half words that stay wrong in r3. */
take_step:
	enter
	mov.l	@(ORDER_METHOD, r10), r0
	cmp/eq	#SATURN_BY_ODD_BYTES, r0
	bf	1f
	call	write_odd_bytes
	mov	#0, r3
	leave

	/* No CRC is under way, so r12 is free to count the tries. */
1:	mov	#TRIES + 1, r12
2:	call	answer_busy
	call	compare_page
	tst	r3, r3
	bt	5f
	dt	r12
	bt	4f
	mov.l	@(ORDER_METHOD, r10), r0
	cmp/eq	#SATURN_BY_PAGES, r0
	bf	3f
	call	write_page
	jump	2b
3:	call	write_sector
	jump	2b

4:	mov.l	r6, @(STATUS_WRONG_ADDRESS, r14)
	mov.l	r7, @(STATUS_WRONG_VALUE, r14)
5:	leave

/* Returns the verdict in r0. It changes r8 to r10 too. */
carry_out_order:
	enter
	li	SATURN_ORDER, r10
	mov	#0, r0
	mov.l	r0, @(STATUS_PROGRESS, r14)
	mov.l	r0, @(STATUS_WRONG_ADDRESS, r14)

	mov.l	@(ORDER_SIZE, r10), r7
	li	SATURN_ORDER_ROOM, r0
	cmp/hs	r0, r7
	bt	damaged
	mov	r7, r0
	tst	#3, r0
	bf	damaged
	tst	r7, r7
	bt	damaged
	mov	r10, r4
	add	#ORDER_METHOD, r4
	call	check_range
	mov.l	@(ORDER_CRC, r10), r1
	cmp/eq	r0, r1
	bf	damaged

	/* An order never lowers the role. Only a flash that has passed its CRC does. */
	mov.l	@(ORDER_ROLE, r10), r0
	mov.l	@(STATUS_ROLE, r14), r1
	cmp/hi	r1, r0
	bf	1f
	mov.l	r0, @(STATUS_ROLE, r14)

1:	mov.l	@(ORDER_STEP_COUNT, r10), r5
	mov	r10, r4
	add	#ORDER_STEPS, r4
next_step:
	tst	r5, r5
	bt	check_flash
	mov.l	@(STEP_TARGET, r4), r8
	mov.l	@(STEP_SOURCE, r4), r9
	mov.l	@(STEP_PROGRESS, r4), r0
	mov.l	r0, @(STATUS_PROGRESS, r14)
	push	r4, r5
	call	take_step
	pop	r5, r4
	add	#STEP_SIZE, r4
	add	#-1, r5
	mov	#MAX_WORN, r0
	cmp/hi	r0, r3
	bf	next_step
	mov	#SATURN_STUCK, r0
	leave

damaged:
	mov	#SATURN_DAMAGED, r0
	leave

/* All of the image is checked, since a write can disturb other pages. */
check_flash:
	mov.l	@(ORDER_FLASH_START, r10), r4
	mov.l	@(ORDER_FLASH_SIZE, r10), r7
	call	check_range
	mov.l	@(ORDER_FLASH_CRC, r10), r1
	cmp/eq	r0, r1
	bt	1f
	mov	#SATURN_DIFFERS, r0
	leave

1:	mov.l	@(ORDER_ROLE, r10), r0
	cmp/eq	#SATURN_BOUND, r0
	bf	2f
	mov	#SATURN_OWNER, r0
	mov.l	r0, @(STATUS_ROLE, r14)
2:	mov	#SATURN_WRITTEN, r0
	leave

	pool
