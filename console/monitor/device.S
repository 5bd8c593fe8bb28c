/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The BIOS's device pcdrv:, as Caetla and n00bROM offer it. Each function is the same PCdrv call,
 * with its arguments as the BIOS gave them, and in t1 its offset in the control block. The PC does
 * the rest: see libclient/debug/pcdrv-device.c.
 */
#define DEVICE_CALL 0x180
#define HAS_FILES   0x10

	.set	noreorder
	.text
	.globl	monitor_device, monitor_device_break

/* Puts a function into the control block. It goes on at \way. */
.macro function way
	.set	offset, . - monitor_device
	.word	1f
	.pushsection .text
1:	b	\way
	 li	$t1, offset
	.popsection
.endm

/* t2 is what the function returns if the call fails. */
call_for_entry:
	b	call
	 move	$t2, $zero
call_for_number:
	li	$t2, -1
call:	li	$v0, -1
monitor_device_break:
	break	0, DEVICE_CALL
	bnez	$v0, 1f
	 move	$v0, $t2
	move	$v0, $v1
1:	jr	$ra
	 nop

unsupported:
	jr	$ra
	 li	$v0, -1

	.section .rodata
name:	.asciz	"pcdrv"

/* The BIOS copies this block. */
	.section .setup, "a"
	.balign	4
monitor_device:
	.word	name, HAS_FILES, 1, name
	.word	unsupported		/* init */
	function call_for_number	/* open */
	.word	unsupported		/* in_out */
	function call_for_number	/* close */
	.word	unsupported		/* ioctl */
	function call_for_number	/* read */
	function call_for_number	/* write */
	function call_for_number	/* erase */
	.word	unsupported		/* undelete */
	function call_for_entry		/* firstfile */
	function call_for_entry		/* nextfile */
	.word	unsupported		/* format */
	function call_for_number	/* chdir */
	function call_for_number	/* rename */
	.word	unsupported		/* remove */
	.word	unsupported		/* test */
