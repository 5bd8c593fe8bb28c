// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints the numbers from 1 to COUNT, a line each. */
#include "tests/debug/programs/bios.h"

#ifndef COUNT
#define COUNT 100000
#endif

volatile int printed, finished;

int main(void)
{
#ifdef CRITICAL
	enter_critical_section();
#endif
	while (printed < COUNT)
		bios_printf("%d\n", ++printed);
	finished = 1;
#ifdef CRITICAL
	for (;;)
		;
#endif
	bios_exit(0);
}
