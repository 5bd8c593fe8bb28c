/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The entry of a program for the N64. The image was stored past the caches, and is called at its
 * uncached address, with interrupts off and a stack. n64_main() runs cached. Its variables have no
 * first values but those in the image: .bss is not cleared.
 */
#include "console/n64/hardware.h"

#define FRAME	 24
#define SAVED_RA 16

	.set	noreorder

	.section .entry, "ax"
	.globl	start
start:
	addiu	$sp, -FRAME
	sw	$ra, SAVED_RA($sp)

	/* A dirty line of an earlier program must not be written back over the image. */
	la	$t0, start
	la	$t1, image_end
1:	cache	N64_DATA_HIT_INVALIDATE, 0($t0)
	addiu	$t0, N64_DATA_LINE
	sltu	$t2, $t0, $t1
	bnez	$t2, 1b
	 nop

	/* JAL stays in the uncached segment, and JALR leaves it. */
	jal	n64_flush_caches
	 nop
	la	$t0, n64_main
	jalr	$t0
	 nop
	jal	n64_flush_caches
	 nop

	/* The caller may use the cartridge bus at once. */
	li	$t0, N64_PI_STATUS
2:	lw	$t1, 0($t0)
	andi	$t1, N64_PI_BUSY
	bnez	$t1, 2b
	 nop

	lw	$ra, SAVED_RA($sp)
	jr	$ra
	 addiu	$sp, FRAME

	.globl	n64_flush_caches
n64_flush_caches:
	/* Code must not invalidate the line that it runs from, so this goes on uncached. */
	la	$t0, 1f + N64_UNCACHED
	jr	$t0
	 lui	$t0, %hi(N64_KSEG0)

1:	addiu	$t1, $t0, N64_DATA_CACHE_SIZE - N64_DATA_LINE
2:	cache	N64_DATA_INDEX_WRITE_BACK_INVALIDATE, 0($t1)
	bne	$t1, $t0, 2b
	 addiu	$t1, -N64_DATA_LINE

	addiu	$t1, $t0, N64_CODE_CACHE_SIZE - N64_CODE_LINE
3:	cache	N64_CODE_INDEX_INVALIDATE, 0($t1)
	bne	$t1, $t0, 3b
	 addiu	$t1, -N64_CODE_LINE

	jr	$ra
	 nop
