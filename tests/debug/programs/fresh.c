// SPDX-License-Identifier: GPL-2.0-or-later
/* Exits with 5 only if its bss was cleared, and leaves that dirty for the next run. */
#include "tests/debug/programs/bios.h"

static int zeros[64];

int main(void)
{
	int sum = 5;

	for (unsigned int i = 0; i < sizeof(zeros) / sizeof(zeros[0]); i++) {
		sum += zeros[i];
		zeros[i] = 1;
	}
	return sum;
}
