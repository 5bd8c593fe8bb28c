/* SPDX-License-Identifier: CC0-1.0 */

ENTRY(_start)

SECTIONS
{
	/* The lowest 64 KB of RAM belong to the BIOS. */
	. = 0x80010000;
	.text : { *(.text .text.*) }
	.rodata : { *(.rodata .rodata.*) }
	.data : { *(.data .data.*) }

	/* GDB's `load` clears what lies between these two. */
	__bss_start = .;
	.bss : { *(.bss .bss.* COMMON) }
	__bss_end = .;

	/DISCARD/ : { *(.MIPS.abiflags .reginfo .note.* .eh_frame) }
}
