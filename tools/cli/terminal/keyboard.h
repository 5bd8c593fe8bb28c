/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Standard input, on its way to the program. */
#ifndef TOOLS_CLI_TERMINAL_KEYBOARD_H
#define TOOLS_CLI_TERMINAL_KEYBOARD_H

#include <termios.h>

#include "tools/cli/cli.h"

struct keyboard {
	bool ended;
	bool changed; /* it is a terminal, whose settings were @before */
	struct termios before;
	size_t len; /* of what the daemon had no room for yet */
	char bytes[1024];
};

/* A terminal then passes each key at once, and leaves the echo to the program. */
void keyboard_open(struct keyboard *keyboard);
void keyboard_close(struct keyboard *keyboard);

/* The descriptor to wait for, or -1. */
int keyboard_fd(const struct keyboard *keyboard);

void keyboard_read(struct keyboard *keyboard);
int keyboard_pass_on(struct cli *cli, struct keyboard *keyboard);

#endif
