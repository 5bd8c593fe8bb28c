/* SPDX-License-Identifier: GPL-2.0-or-later */

	.set	code_subsection, 0

	/* Loads any 32 bits. They lie at the next `pool`, which must follow within 1 KB. */
	.macro	li value, register
	.subsection code_subsection + 1
	.balign	4
.Lconstant\@:
	.long	\value
	.subsection code_subsection
	mov.l	.Lconstant\@, \register
	.endm

	.macro	pool
	.set	code_subsection, code_subsection + 2
	.subsection code_subsection
	.endm

	/* These leave the delay slot empty. */
	.macro	call label
	bsr	\label
	nop
	.endm

	.macro	jump label
	bra	\label
	nop
	.endm

	.macro	return
	rts
	nop
	.endm

	.macro	push registers:vararg
	.irp	register, \registers
	mov.l	\register, @-r15
	.endr
	.endm

	.macro	pop registers:vararg
	.irp	register, \registers
	mov.l	@r15+, \register
	.endr
	.endm

	/* The two ends of a routine that calls others. */
	.macro	enter
	sts.l	pr, @-r15
	.endm

	.macro	leave
	lds.l	@r15+, pr
	return
	.endm
