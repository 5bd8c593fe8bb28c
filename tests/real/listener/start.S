/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cart's header, the way to its code past the BIOS's shell, and the program that it holds. */
#include "console/bios.h"
#include "console/hardware.h"
#include "console/monitor/protocol.h"

#define SHELL 0x80030000

	.set	noreorder
	.text
	.globl	start, serve_command, monitor_give_up, program, program_end
start:
	.org	0x80
	.word	before_boot
	.ascii	"Licensed by Sony Computer Entertainment Inc."

/* There is no kernel yet. A breakpoint at the shell's entry point leads back here when there is. */
	.org	0x100
before_boot:
	li	$t0, BIOS_DEBUG_VECTOR
	.irp	offset, 0, 4, 8, 12
	lw	$t1, vector + \offset
	nop
	sw	$t1, \offset($t0)
	.endr
	li	$t0, SHELL
	li	$t1, -1
	li	$t2, DCIC_TRAP | DCIC_ON_PC
	mtc0	$t0, COP0_BREAK_PC
	mtc0	$t1, COP0_BREAK_PC_MASK
	mtc0	$t2, COP0_DEBUG
	jr	$ra
	 nop

vector:	la	$k0, in_place_of_shell
	jr	$k0
	 nop

in_place_of_shell:
	mtc0	$zero, COP0_DEBUG
	j	boot_program
	 nop

/* Applies \op to the registers that a function must keep. */
.macro for_kept op
	li	$t0, BOX_ADDRESS
	.irp	number, 16,17,18,19,20,21,22,23,29,30,31
	\op	$\number, 4 * \number($t0)
	.endr
.endm

/* void serve_command(uint8_t state): monitor_serve(), with a way out for a silent PC. */
serve_command:
	for_kept sw
	jal	monitor_serve
	 addiu	$sp, -16
monitor_give_up:
	li	$t0, CART_PORTS
	sb	$zero, CART_DATA($t0)
	for_kept lw
	nop
	jr	$ra
	 nop

	.section .rodata
program:
	.incbin	"program.bin"
	.balign	4
program_end:
