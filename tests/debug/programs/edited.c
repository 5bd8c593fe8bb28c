// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints a hash of the file table.bin, which it carries. With -DEDIT all of it lies further on. */
#include "tests/debug/programs/bios.h"

__asm__(".section .rodata; .balign 4; table: .incbin \"table.bin\"; table_end: .previous");
extern const unsigned char table[], table_end[];

int main(void)
{
	unsigned int hash = 0;

#ifdef EDIT
	bios_printf("edited\n");
#endif
	for (const unsigned char *at = table; at != table_end; at++)
		hash = hash * 31 + *at;
	bios_printf("%08x\n", hash);
	return 0;
}
