/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The commands of the two flash chips, which get each half word at once. The sequences are those of
 * iapetus' flasher. The caller judges a write by reading back.
 */

#define JEDEC_FIRST  (SATURN_FLASH + 2 * 0x5555)
#define JEDEC_SECOND (SATURN_FLASH + 2 * 0x2aaa)

#define JEDEC_ERASE_SECTOR 0x3030
#define JEDEC_ERASE	   0x8080
#define JEDEC_READ_ID	   0x9090
#define JEDEC_PROGRAM	   0xa0a0
#define JEDEC_RESET	   0xf0f0

#define STATUS_TOGGLES 0x4040

/* Atmel's low-voltage chips take this long to enter ID mode, and to leave it. */
#define ID_MODE_US 20000
/* A page chip begins to write once no byte has come for 150 to 300 us. */
#define PAGE_LOAD_US 400
/* Status may take this long to appear, and data to be valid after it. */
#define SETTLE_US 10

/* A page takes up to 20 ms. A sector takes seconds, and its chip tells when it gives up. */
#define PROGRAM_ROUNDS (100000 / SETTLE_US)
#define ERASE_ROUNDS   (30000000 / SETTLE_US)

	.macro	command value
	li	\value, r3
	call	send_command
	.endm

/* Both change only r0 to r2. The first leaves JEDEC_FIRST in r1, and the second sends r3. */
unlock:
	li	JEDEC_FIRST, r1
	li	JEDEC_SECOND, r2
	li	0xaaaa, r0
	mov.w	r0, @r1
	shlr	r0
	mov.w	r0, @r2
	return

send_command:
	enter
	call	unlock
	mov.w	r3, @r1
	leave

read_id:
	enter
	li	SATURN_FLASH, r4
	mov.l	@r4, r5
	mov.l	r5, @(STATUS_BEFORE_ID, r14)
	command	JEDEC_READ_ID
	li	ID_MODE_US, r0
	call	pause
	mov.l	@r4, r6
	mov.l	r6, @(STATUS_IN_ID, r14)
	command	JEDEC_RESET
	li	ID_MODE_US, r0
	call	pause

	/*
	 * The SST28SF040 leaves ID mode only for FFh, and the firmware cannot run until then. A page
	 * chip would take that for data, but has obeyed by now.
	 */
	mov.l	@r4, r0
	cmp/eq	r0, r5
	bt	1f
	cmp/eq	r0, r6
	bf	1f
	mov	#-1, r0
	mov.w	r0, @r4
	mov	#SETTLE_US, r0
	call	pause
1:	mov.l	@r4, r0
	mov.l	r0, @(STATUS_AFTER_ID, r14)
	leave

/* Waits for both chips at r4, for r5 rounds. Sets T if they are still busy. Leaves r6 and r7 alone. */
await_chips:
	enter
1:	call	answer_busy
	mov	#SETTLE_US, r0
	call	pause
	mov.w	@r4, r2
	mov.w	@r4, r3
	xor	r3, r2
	li	STATUS_TOGGLES, r0
	and	r0, r2
	tst	r2, r2
	bt	3f

	/* An AMD chip that has failed sets the bit below its toggle, and toggles until a reset. */
	mov.l	@(ORDER_METHOD, r10), r0
	cmp/eq	#SATURN_BY_AMD_SECTORS, r0
	bf	2f
	shlr	r2
	not	r3, r3
	tst	r3, r2
	bf	2f
	command	JEDEC_RESET
	jump	3f

2:	dt	r5
	bf	1b
	leave

3:	mov	#SETTLE_US, r0
	call	pause
	clrt
	leave

/* These three write the page at r8 from r9, by the order at r10. */

/* Every byte is loaded, since Atmel leaves the others undefined. Nothing may come between two. */
write_page:
	enter
	mov	r8, r4
	mov	r9, r6
	mov.l	@(ORDER_PAGE, r10), r5
	shlr	r5
	command	JEDEC_PROGRAM
1:	mov.w	@r6+, r0
	mov.w	r0, @r4
	add	#2, r4
	dt	r5
	bf	1b
	li	PAGE_LOAD_US, r0
	call	pause
	add	#-2, r4
	li	PROGRAM_ROUNDS, r5
	call	await_chips
	leave

/* Backwards, so that a cut never leaves the boot signature in front of half-written code. */
write_sector:
	enter
	command	JEDEC_ERASE
	call	unlock
	li	JEDEC_ERASE_SECTOR, r0
	mov.w	r0, @r8
	mov	r8, r4
	li	ERASE_ROUNDS, r5
	call	await_chips
	bt	2f

	mov.l	@(ORDER_PAGE, r10), r6
1:	tst	r6, r6
	bt	2f
	add	#-2, r6
	mov	r6, r0
	mov.w	@(r0, r9), r0
	cmp/eq	#-1, r0
	bt	1b
	mov	r0, r7
	mov	r8, r4
	add	r6, r4
	command	JEDEC_PROGRAM
	mov.w	r7, @r4
	li	PROGRAM_ROUNDS, r5
	call	await_chips
	bf	1b
2:	leave

write_odd_bytes:
	mov	r8, r4
	mov	r9, r6
	mov.l	@(ORDER_PAGE, r10), r5
1:	mov.b	@r6+, r0
	mov.b	r0, @r4
	add	#2, r4
	dt	r5
	bf	1b
	return

	pool
