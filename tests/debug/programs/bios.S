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

.macro bios name, number, vector=0xa0
function \name
	li	$t2, \vector
	jr	$t2
	 li	$t1, \number
	.size	\name, . - \name
.endm

/* OpenBIOS wants four nops behind these calls. */
.macro table name, number
function \name
	addiu	$sp, -24
	sw	$ra, 20($sp)
	li	$t2, 0xb0
	jalr	$t2
	 li	$t1, \number
	.fill	4, 4, 0
	lw	$ra, 20($sp)
	addiu	$sp, 24
	jr	$ra
	 nop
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

	bios	bios_open, 0x00
	bios	bios_lseek, 0x01
	bios	bios_read, 0x02
	bios	bios_write, 0x03
	bios	bios_close, 0x04
	bios	bios_ioctl, 0x05
	bios	bios_exit, 0x06
	bios	bios_getchar, 0x3b
	bios	bios_printf, 0x3f
	bios	bios_init_heap, 0x39
	bios	bios_flush_cache, 0x44
	bios	bios_set_conf, 0x9c
	bios	bios_open_thread, 0x0e, 0xb0
	bios	bios_chdir, 0x40, 0xb0
	bios	bios_first_file, 0x42, 0xb0
	bios	bios_next_file, 0x43, 0xb0
	bios	bios_rename, 0x44, 0xb0
	bios	bios_erase, 0x45, 0xb0
	bios	bios_open_event, 0x08, 0xb0
	bios	bios_wait_event, 0x0a, 0xb0
	bios	bios_enable_event, 0x0c, 0xb0
	bios	bios_hook_entry_int, 0x19, 0xb0
	bios	bios_add_device, 0x47, 0xb0
	bios	bios_delete_device, 0x48, 0xb0
	bios	bios_enqueue, 0x02, 0xc0
	bios	bios_change_clear_counter, 0x0a, 0xc0
	table	c_table, 0x56
	table	b_table, 0x57
	system	enter_critical_section, 1
	system	exit_critical_section, 2
	pcdrv	pc_init, 0x101
	pcdrv	pc_creat, 0x102
	pcdrv	pc_open, 0x103
	pcdrv	pc_close, 0x104
	pcdrv	pc_read, 0x105
	pcdrv	pc_write, 0x106
	pcdrv	pc_lseek, 0x107
