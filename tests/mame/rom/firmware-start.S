/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The header by which a BIOS knows a cart, and the way into firmware.c. */
#include "console/layout.h"

	.set	noreorder
	.text
	.globl	start, monitor_give_up
start:
	.org	0x80
	.word	monitor_give_up
	.ascii	"Licensed by Sony Computer Entertainment Inc."

	.org	0x100
monitor_give_up:
	li	$sp, MONITOR_STACK - 16
	j	firmware_main
	 nop
