/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries the images of console/ in the daemon. */

.macro image name, prefix
	.globl	psx_\name\()_image, psx_\name\()_size
psx_\name\()_image:
	.incbin	"\prefix\name\().bin"
1:	.balign	4
psx_\name\()_size:
	.long	1b - psx_\name\()_image
.endm

	.section .rodata
	image	call
	image	loader
	image	helper
	image	card, routine-
	image	vram, routine-
	image	monitor
	image	flasher
	image	flash, routine-

	.section .note.GNU-stack, "", %progbits
