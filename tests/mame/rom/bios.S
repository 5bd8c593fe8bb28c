/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The least BIOS: it sets the memory up, counts the boots, and enters the cart. */
#include "tests/mame/rom/rom.h"

#define RAM_SIZE_REGISTER 0xbf801060
#define RAM_2_MB	  0xb88
#define CACHE_CONTROL	  0xfffe0130
#define CACHE_ON	  0x1e988
#define GPU_CONTROL	  0xbf801814
#define CART_ENTRY	  0x1f000080

	.set	noreorder
	.text
	.globl	start
start:
	li	$t0, RAM_2_MB
	sw	$t0, RAM_SIZE_REGISTER
	li	$t0, CACHE_ON
	sw	$t0, CACHE_CONTROL
	sw	$zero, GPU_CONTROL

	lw	$t0, BOOT_COUNT
	nop
	addiu	$t0, 1
	sw	$t0, BOOT_COUNT

	lw	$t0, CART_ENTRY
	nop
	jr	$t0
	 nop
