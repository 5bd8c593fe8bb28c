! SPDX-License-Identifier: GPL-2.0-or-later
! A Linux program that passes the file "area" to the unpacker at offset UNPACKER of the file "rom",
! and prints the 512 KB that it makes. Datel's unpackers run at any address.

	.equ	SIZE, 0x80000
	.equ	SYS_EXIT, 1
	.equ	SYS_WRITE, 4

	.text
	.globl	_start
_start:
	mov.l	area_at, r4
	mov.l	unpacked_at, r5
	mov.l	unpacker_at, r0
	jsr	@r0
	 nop

	mov	#1, r4
	mov.l	unpacked_at, r5
	mov.l	size, r6
	mov	#SYS_WRITE, r3
	trapa	#0x13
	mov	#0, r4
	mov	#SYS_EXIT, r3
	trapa	#0x11

	.balign	4
area_at:	.long	area
unpacked_at:	.long	unpacked
unpacker_at:	.long	rom + UNPACKER
size:		.long	SIZE
rom:		.incbin	"rom"
area:		.incbin	"area"

	.bss
unpacked:	.space	SIZE
