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

	/* With .debug_aranges, GDB 13 finds no line for an address of the console's. */
	/DISCARD/ : { *(.MIPS.abiflags .reginfo .note.* .eh_frame .debug_aranges) }
}
