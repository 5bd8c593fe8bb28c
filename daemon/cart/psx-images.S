/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries the images of console/ in the daemon. */

.macro image_of name, file
	.globl	psx_\name\()_image, psx_\name\()_size
psx_\name\()_image:
	.incbin	"\file\().bin"
1:	.balign	4
psx_\name\()_size:
	.long	1b - psx_\name\()_image
.endm

.macro image name, prefix
	image_of \name, \prefix\name
.endm

	.section .rodata
	image	call
	image	loader
	image	cleanup
	image	helper
	image	mover
	image	porch
	image_of datel_porch, porch-datel
	image_of datel_helper, helper-datel
	image_of datel_flasher, flasher-datel
	image	card, routine-
	image	vram, routine-
	image	monitor
	image	park
	image	flasher
	image	flash, routine-

	.section .note.GNU-stack, "", %progbits
