// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/terminal/keyboard.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/output/report.h"

void keyboard_open(struct keyboard *keyboard)
{
	struct termios raw;

	*keyboard = (struct keyboard){ 0 };
	if (tcgetattr(STDIN_FILENO, &keyboard->before))
		return;

	/* A job in the background would be stopped for touching its terminal. */
	keyboard->ended = tcgetpgrp(STDIN_FILENO) != getpgrp();
	raw = keyboard->before;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	keyboard->changed = !keyboard->ended && !tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

void keyboard_close(struct keyboard *keyboard)
{
	if (keyboard->changed)
		tcsetattr(STDIN_FILENO, TCSANOW, &keyboard->before);
}

int keyboard_fd(const struct keyboard *keyboard)
{
	if (keyboard->ended || keyboard->len)
		return -1;
	return STDIN_FILENO;
}

void keyboard_read(struct keyboard *keyboard)
{
	const ssize_t got = read(STDIN_FILENO, keyboard->bytes, sizeof(keyboard->bytes));

	if (got > 0)
		keyboard->len = got;
	else
		keyboard->ended = !got || (errno != EINTR && errno != EAGAIN);
}

int keyboard_pass_on(struct cli *cli, struct keyboard *keyboard)
{
	int taken;

	if (!keyboard->len)
		return 0;

	taken = xplorer_tty_write(cli->xp, keyboard->bytes, keyboard->len);
	/* The input waits until there is a program. */
	if (taken == XPLORER_ERR_NO_MONITOR || taken == XPLORER_ERR_NO_CONSOLE)
		return 0;
	if (taken < 0)
		return check_call(cli, taken);

	keyboard->len -= taken;
	memmove(keyboard->bytes, keyboard->bytes + taken, keyboard->len);

	return 0;
}
