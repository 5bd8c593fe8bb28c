/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The lowest 64 KB of RAM belong to the BIOS. */

ENTRY(start)

SECTIONS
{
	. = 0x80010000;
	.text : { *(.text .text.*) }
	.rodata : { *(.rodata .rodata.*) }
	/* It tells a loader the gp of a stripped file. */
	.reginfo : { *(.reginfo) }
	.data : { *(.data .data.*) }

	_gp = ALIGN(16) + 0x7ff0;
	.sdata : { *(.sdata .sdata.*) }
	.sbss : { *(.sbss .sbss.* .scommon) }
	.bss : { *(.bss .bss.* COMMON) }

	/DISCARD/ : { *(.MIPS.abiflags .note.* .eh_frame) }
}
