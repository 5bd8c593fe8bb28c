/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries the images of console/ in the daemon. IMAGES is the list of console/build.mk. */

	.section .rodata

.irp name, IMAGES
	.globl	psx_\name\()_image, psx_\name\()_size
psx_\name\()_image:
	.incbin	"\name\().bin"
1:	.balign	4
psx_\name\()_size:
	.long	1b - psx_\name\()_image
.endr

	.section .note.GNU-stack, "", %progbits
