/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Carries the Lua scripts in the daemon, each as a C string. */

.macro script name
	.globl	mame_\name\()_script
mame_\name\()_script:
	.incbin	"daemon/port/mame/\name\().lua"
	.byte	0
.endm

	.section .rodata
	script	cable
	script	cart
	script	flash

	.section .note.GNU-stack, "", %progbits
