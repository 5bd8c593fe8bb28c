/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The entry point, and the calls of bios.h. */
	.set	noreorder
	.cfi_sections .debug_frame
	.text

.macro function name
	.globl	\name
	.type	\name, @function
\name:
.endm

.macro bios name, number
function \name
	li	$t2, 0xa0
	jr	$t2
	 li	$t1, \number
	.size	\name, . - \name
.endm

.macro system name, number
function \name
	li	$a0, \number
	syscall
	jr	$ra
	 nop
	.size	\name, . - \name
.endm

/* The arguments move up by one. v0 tells of success, and v1 is the result. */
.macro pcdrv name, code
function \name
	move	$a3, $a2
	move	$a2, $a1
	move	$a1, $a0
	break	0, \code
	bltz	$v0, 1f
	 nop
	move	$v0, $v1
1:	jr	$ra
	 nop
	.size	\name, . - \name
.endm

function start
	.cfi_startproc
	.cfi_undefined $ra
	move	$s7, $ra
	jal	main
	 addiu	$sp, -16
	jr	$s7
	 nop
	.cfi_endproc
	.size	start, . - start

	bios	bios_read, 0x02
	bios	bios_write, 0x03
	bios	bios_exit, 0x06
	bios	bios_getchar, 0x3b
	bios	bios_printf, 0x3f
	system	enter_critical_section, 1
	system	exit_critical_section, 2
	pcdrv	pc_init, 0x101
	pcdrv	pc_creat, 0x102
	pcdrv	pc_open, 0x103
	pcdrv	pc_close, 0x104
	pcdrv	pc_read, 0x105
	pcdrv	pc_write, 0x106
	pcdrv	pc_lseek, 0x107
