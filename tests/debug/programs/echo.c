// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints its arguments. It exits with their number if PCinit has closed a file that was open. */
#include "tests/debug/programs/bios.h"

int main(void)
{
	register int a0 __asm__("a0");
	register char **a1 __asm__("a1");
	char **argv;
	int argc, fd;

	__asm__ volatile("" : "=r"(a0), "=r"(a1));
	argc = a0;
	for (argv = a1; *argv; argv++)
		bios_printf("<%s>\n", *argv);

	fd = pc_open("echo.elf", 0);
	if (fd < 0 || pc_init() || pc_close(fd) != -1)
		return 99;
	return argc;
}
