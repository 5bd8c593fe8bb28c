/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Runs the cases of sh2-cases.c under qemu-sh4eb. Each is read over `code` and `state`, and then
 * `state` is written back. The offsets are that file's.
 */
	.equ	SYS_EXIT, 1
	.equ	SYS_READ, 3
	.equ	SYS_WRITE, 4

	.equ	CODE_SIZE, 0x40
	.equ	STATE_SIZE, 0x200

	/* Ends the program unless all @size bytes have moved. */
	.macro	move number, fd, place, size
	mov	#\fd, r4
	mov.l	\place, r5
	mov	#\size / 16, r6
	shll2	r6
	shll2	r6
	mov	#\number, r3
	trapa	#0x16
	cmp/eq	r0, r6
	bf	quit
	.endm

	.section .judge, "awx"
load_registers:
	mova	state, r0
	mov	r0, r15
	lds.l	@r15+, mach
	lds.l	@r15+, macl
	lds.l	@r15+, pr
	ldc.l	@r15+, gbr
	div0u
	mov.l	@r15+, r0
	shlr	r0
	.irp	n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14
	mov.l	@r15+, r\n
	.endr
	mov.l	@r15, r15
	.balignw 0x40, 0x0009

code:
	.fill	CODE_SIZE, 1, 0

	/* This takes a register, so r15 is no result. */
	mov.l	last_register, r15
	.irp	n, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0
	mov.l	r\n, @-r15
	.endr
	movt	r0
	mov.l	r0, @-r15
	stc.l	gbr, @-r15
	sts.l	pr, @-r15
	sts.l	macl, @-r15
	sts.l	mach, @-r15
	move	SYS_WRITE, 1, state_address, STATE_SIZE

	.globl	_start
_start:
	move	SYS_READ, 0, code_address, CODE_SIZE
	move	SYS_READ, 0, state_address, STATE_SIZE
	bra	load_registers
	 nop
quit:
	mov	#0, r4
	mov	#SYS_EXIT, r3
	trapa	#0x16

	.balign	4
last_register:
	.long	state + 4 * 20
code_address:
	.long	code
state_address:
	.long	state

	.org	0x100
state:
	.fill	STATE_SIZE, 1, 0
