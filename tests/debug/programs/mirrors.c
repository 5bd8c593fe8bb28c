// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * When @go is set, it stores 1 to @cell 2 MB up, and 2 to @cell itself. Then it loads from the BIOS
 * and from the scratchpad, whose addresses differ only in the bits that tell RAM's mirrors apart.
 */
#include "tests/debug/programs/bios.h"

#define word_at(address) (*(volatile uint32_t *)(address))

volatile uint32_t go, cell;

int main(void)
{
	while (!go)
		;
	word_at((uintptr_t)&cell + 0x200000) = 1;
	cell = 2;
	(void)word_at(0xbfc00100);
	(void)word_at(0x1f800100);
	return 0;
}
