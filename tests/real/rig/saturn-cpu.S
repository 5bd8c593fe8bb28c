/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The half of the Saturn rig that runs under qemu-sh4eb, whose SH-4 runs SH-2 code as it is. It
 * maps the memory that saturn.c names, and calls the cart's poll once a frame. The ports are not
 * mapped, so each access to one raises SIGSEGV, and the handler lets saturn.c carry it out.
 */

	.equ	SYS_READ, 3
	.equ	SYS_WRITE, 4
	.equ	SYS_MPROTECT, 125
	.equ	SYS_RT_SIGACTION, 174
	.equ	SYS_SIGALTSTACK, 186
	.equ	SYS_MMAP2, 192

	.equ	SIGSEGV, 11
	.equ	SA_ONSTACK, 0x08000000
	.equ	MAP_SHARED_FIXED, 0x11

	.equ	RIG_FD, 0
	.equ	MEMORY_FD, 1

	/* struct mapping and struct trap of saturn.c. */
	.equ	MAPPING_SIZE, 16
	.equ	TRAP_SIZE, 72
	.equ	TRAP_PC, 68
	.equ	TRAP_PROTECTS, 0x10

	.equ	HANDLER_STACK_SIZE, 0x4000

	.macro	syscall number
	mov	#\number - (\number & 0x80) * 2, r3
	extu.b	r3, r3
	trapa	#0x16
	.endm

	/* Moves @size bytes at r8 from or to the rig. If the rig has gone, the program ends. */
	.macro	talk number, size
	mov	#RIG_FD, r4
	mov	r8, r5
	mov	#\size, r6
	syscall	\number
	cmp/eq	#\size, r0
	bf	quit
	.endm

	.text
	.globl	_start
_start:
	add	#-MAPPING_SIZE, r15
	mov	r15, r8
map_next:
	talk	SYS_READ, MAPPING_SIZE
	mov.l	@(4, r8), r5
	tst	r5, r5
	bt	catch_accesses
	mov.l	@(0, r8), r4
	mov.l	@(8, r8), r6
	mov	#MAP_SHARED_FIXED, r7
	mov	#MEMORY_FD, r0
	mov.l	@(12, r8), r1
	syscall	SYS_MMAP2
	cmp/eq	r0, r4
	bt	map_next
quit:
	mov	#0, r4
	syscall	1

catch_accesses:
	mova	stack, r0
	mov	r0, r4
	mov	#0, r5
	syscall	SYS_SIGALTSTACK
	mov	#SIGSEGV, r4
	mova	action, r0
	mov	r0, r5
	mov	#0, r6
	mov	#8, r7
	syscall	SYS_RT_SIGACTION

	/* As the firmware does in a game, at 020030C6h. */
	mov.l	bios_stack, r15
frame:
	mov.l	blanking, r1
	mov.b	@r1, r0
	mov	#0, r1
	mov.l	poll, r0
	jsr	@r0
	 nop
	bra	frame
	 nop

/* r6 points to the signal mask, r0 to r15 and pc. The instruction travels in the mask's place. */
handler:
	mov	r6, r8
	mov	#TRAP_PC, r0
	mov.l	@(r0, r8), r1
	mov.w	@r1, r1
	mov.l	r1, @r8
	talk	SYS_WRITE, TRAP_SIZE
	talk	SYS_READ, TRAP_SIZE
	mov.l	@r8, r0
	tst	#TRAP_PROTECTS, r0
	bt	1f
	xor	#TRAP_PROTECTS, r0
	mov	r0, r6
	mov.l	flash, r4
	mov.l	flash_size, r5
	syscall	SYS_MPROTECT
1:	mov	#0, r1
	rts
	 mov.l	r1, @r8

	.balign	4
bios_stack:
	.long	0x06002000
blanking:
	.long	0x25f80005
flash:
	.long	0x22000000
flash_size:
	.long	0x80000
poll:
	.long	0x0200cd54
stack:
	.long	handler_stack, 0, HANDLER_STACK_SIZE
action:
	.long	handler, SA_ONSTACK, 0, 0, 0

	.lcomm	handler_stack, HANDLER_STACK_SIZE
