// SPDX-License-Identifier: GPL-2.0-or-later
/* Something to debug: it adds up, waits until it is told to go on, and exits with its total. */
#include "tests/debug/programs/bios.h"

int total;
int bonus;
volatile int waiting, spinning;

static int square(int number)
{
	int result = number * number;

	return result;
}

static void add_squares(int count)
{
	for (int i = 1; i <= count; i++) {
		total += square(i);
		bios_printf("total %d\n", total);
	}
}

static void wait_for_word(void)
{
	waiting = 1;
	bios_printf("waiting\n");
	while (waiting)
		spinning = 1;
}

int main(void)
{
	bios_printf("begin\n");
	add_squares(3);
	bonus = 7;
	wait_for_word();
	bios_printf("end %d\n", total + bonus);
	return total + bonus;
}
