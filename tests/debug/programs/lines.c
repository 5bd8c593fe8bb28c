// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the numbers from 1 to COUNT, a line each. */
#include "tests/debug/programs/bios.h"

#ifndef COUNT
#define COUNT 100000
#endif

volatile int printed;

int main(void)
{
#ifdef CRITICAL
	enter_critical_section();
#endif
	while (printed < COUNT)
		bios_printf("%d\n", ++printed);
#ifdef CRITICAL
	for (;;)
		;
#endif
	bios_exit(0);
}
