/* SPDX-License-Identifier: CC0-1.0 */
/* All that the program needs in place of an SDK. `xplorer run` sets the stack and clears the bss. */

#define BIOS_A	 0xa0
#define A_EXIT	 0x06
#define A_PRINTF 0x3f

	.text

/* The result of main() becomes the exit status of `xplorer run --tty`. */
	.globl	_start
	.type	_start, @function
_start:
	addiu	$sp, -16	/* room for main()'s arguments, as the calling convention asks */
	jal	main
	move	$a0, $v0
	li	$t1, A_EXIT
	li	$t2, BIOS_A
	jr	$t2

/* A BIOS function is called by a jump to A0h, with its number in t1. */
	.globl	printf
	.type	printf, @function
printf:
	li	$t1, A_PRINTF
	li	$t2, BIOS_A
	jr	$t2
