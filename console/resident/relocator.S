/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For a run under n00bROM: one command brings this, the helper and the resident stub in a row. */
#include "console/layout.h"
#include "console/resident/stub-xplorer.h"

	.set	noreorder
	.section .entry, "ax"
	.globl	start
start:
	li	$t0, RELOCATOR_BASE + RELOCATOR_ROOM
	li	$t1, HELPER_BASE
	li	$t2, RESIDENT_STUB_BASE + RESIDENT_STUB_ROOM
1:	lw	$t3, 0($t0)
	addiu	$t1, 4
	sw	$t3, -4($t1)
	bne	$t1, $t2, 1b
	 addiu	$t0, 4
	j	RESIDENT_STUB_PLAIN_ENTRY
	 nop
