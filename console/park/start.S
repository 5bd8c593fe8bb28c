/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The loader starts this with interrupts and DMA off, so nothing of the menu runs again. */
#include "console/layout.h"

	.set	noreorder
	.section .entry, "ax"

/* A command that the PC has abandoned comes back here, from any depth. */
	.globl	start, monitor_give_up
start:
monitor_give_up:
	li	$sp, MONITOR_STACK - 16
	j	park_main
	 nop
