// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An N64 program with a terminal: it greets, repeats one line of input, and exits with that line's
 * length. Then it returns to the Xplorer64's menu.
 *
 *	echo hello | xplorer --sim=cart=xplorer64 run --tty --at 80210000 build/n64-echo.bin
 */
#include "console/n64/hardware.h"
#include "console/n64/tty/tty.h"

static char await_byte(void)
{
	int byte;

	do
		byte = xplorer_tty_read();
	while (byte < 0);
	return (char)byte;
}

void n64_main(void)
{
	static const char greeting[] = "This is the N64. Type a line.\n";

	xplorer_tty_write(greeting, sizeof(greeting) - 1);
	for (int len = 0;; len++) {
		const char byte = await_byte();

		xplorer_tty_write(&byte, 1);
		if (byte == '\n') {
			xplorer_tty_exit(len);
			return;
		}
	}
}
