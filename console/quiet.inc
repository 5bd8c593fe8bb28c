/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Masks every interrupt, and stops every channel of DMA. It needs noreorder, and spoils t0 to t2. */
#include "console/hardware.h"

	.macro	stop_interrupts_and_dma
	li	$t0, IRQ_MASK
	sw	$zero, 0($t0)

	addiu	$t1, $t0, DMA_CONTROL - IRQ_MASK + 16 * (DMA_CHANNELS - 1)
	addiu	$t2, $t0, DMA_CONTROL - IRQ_MASK
1:	sw	$zero, 0($t1)
	bne	$t1, $t2, 1b
	 addiu	$t1, -16
	.endm
