/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A Saturn program with a terminal: it greets, repeats one line of input, and exits with that line's
 * length. The calls are those of console/saturn/tty/tty.h.
 *
 *	echo hello | xplorer --sim=cart=saturn run --tty build/saturn-echo.bin
 */
	.macro	call function
	mov.l	\function, r0
	jsr	@r0
	nop
	.endm

	.text
	.globl	start
start:
	sts.l	pr, @-r15
	mov.l	r8, @-r15
	mova	greeting, r0
	mov	r0, r4
	mov	#greeting_end - greeting, r5
	call	tty_write

	mov	#-1, r8
next_byte:
	call	tty_read
	cmp/pz	r0
	bf	next_byte
	add	#1, r8
	mov.l	r0, @-r15
	mov	r15, r4
	add	#3, r4
	mov	#1, r5
	call	tty_write
	mov.l	@r15+, r0
	cmp/eq	#'\n', r0
	bf	next_byte

	mov	r8, r4
	call	tty_exit
	mov.l	@r15+, r8
	lds.l	@r15+, pr
	rts
	nop

	.balign	4
tty_write:
	.long	xplorer_tty_write
tty_read:
	.long	xplorer_tty_read
tty_exit:
	.long	xplorer_tty_exit
greeting:
	.ascii	"This is the Saturn. Type a line.\n"
greeting_end:
	.balign	4
