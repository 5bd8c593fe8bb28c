// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives its input back in capitals, up to a full stop. The next character is its exit status. */
#include "tests/debug/programs/bios.h"

int main(void)
{
	char c;

	/* From here on the vertical blank is the BIOS's. */
	exit_critical_section();
	while (bios_read(0, &c, 1) == 1 && c != '.') {
		if (c >= 'a' && c <= 'z')
			c -= 'a' - 'A';
		bios_write(1, &c, 1);
	}
	bios_exit(bios_getchar());
}
