/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How the sender and the receiver begin and end. */
#ifndef CONSOLE_CHECKER_VISIT_H
#define CONSOLE_CHECKER_VISIT_H

#include "console/checker/protocol.h"
#include "console/hardware.h"
#include "console/helper/protocol.h"
#include "console/layout.h"

/* clang-format off */
#define tmp	     $t0
#define status	     $t1 /* the caller's, which checker_flush_and_jump leaves here */
#define cart_delay   $t2
#define common_delay $t3
#define base	     $t8 /* of this image, or of a group of ports */
#define next	     $t9

/* The head of the function \name. What follows runs uncached, and finds the head through "base". */
.macro head name, size
	.section .entry, "ax"
	.globl	\name
\name:	b	1f
	 lui	base, %hi(\name + UNCACHED)
	.org	\size
1:
.endm

/*
 * Goes on in the cache, without interrupts, at the helper's wait states, and with "base" at the
 * cart's ports. It changes t0 to t4, t8 and t9.
 */
.macro enter
	lui	next, %hi(1f)
	j	checker_flush_and_jump
	 addiu	next, %lo(1f)

1:	mtc0	$zero, COP0_STATUS
	lui	base, %hi(CART_DELAY)
	lw	cart_delay, %lo(CART_DELAY)(base)
	lw	common_delay, %lo(COMMON_DELAY)(base)
	ori	tmp, cart_delay, 0xff
	xori	tmp, 0xff ^ HELPER_WAIT_STATES
	sw	tmp, %lo(CART_DELAY)(base)
	andi	tmp, common_delay, 0xffff ^ COMMON_FLOAT_MASK
	ori	tmp, COMMON_FLOAT_BIOS
	sw	tmp, %lo(COMMON_DELAY)(base)
	lui	base, CART_PORTS >> 16
.endm

/* Undoes "enter", stores the register \result at \place, and returns to the firmware. */
.macro leave result, place
	sb	$zero, CART_DATA(base)
	lui	base, %hi(CART_DELAY)
	sw	cart_delay, %lo(CART_DELAY)(base)
	sw	common_delay, %lo(COMMON_DELAY)(base)
	mtc0	status, COP0_STATUS
	lui	base, %hi(\place + UNCACHED)
	addiu	tmp, base, %lo(checker_flush_and_jump)
	sw	\result, %lo(\place)(base)
	jr	tmp
	 move	next, $ra
.endm
/* clang-format on */

#endif
