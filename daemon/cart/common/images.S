/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries the images of console/ in the daemon: the list IMAGES, with the prefix CONSOLE. */

	.section .rodata

.macro carry console, name
	.globl	\console\()_\name\()_image, \console\()_\name\()_size
\console\()_\name\()_image:
	.incbin	"\name\().bin"
1:	.balign	4
\console\()_\name\()_size:
	.long	1b - \console\()_\name\()_image
.endm

.irp name, IMAGES
	carry	CONSOLE, \name
.endr

	.section .note.GNU-stack, "", %progbits
