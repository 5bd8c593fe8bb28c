// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/confirm.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "tools/cli/output/printable.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/session/interrupt.h"

static bool is_yes(char *line)
{
	char *rest;
	const char *word = strtok_r(line, " \t\r\n", &rest);

	return word && (!strcasecmp(word, "y") || !strcasecmp(word, "yes")) &&
	       !strtok_r(NULL, " \t\r\n", &rest);
}

static int ask(struct cli *cli, const char *action)
{
	char line[256] = "";

	progress_erase();
	fflush(stdout);
	fputs("About to ", stderr);
	text_print(stderr, action);
	fputs(". Go on? [y/N] ", stderr);
	fflush(stderr);

	if (interrupt_await_input(STDIN_FILENO) || read(STDIN_FILENO, line, sizeof(line) - 1) <= 0)
		fputc('\n', stderr);
	/* Otherwise the shell would read the rest of a long line as a command. */
	if (!strchr(line, '\n'))
		tcflush(STDIN_FILENO, TCIFLUSH);

	if (is_yes(line))
		return 0;

	return fail_cancelled(cli);
}

int confirm(struct cli *cli, const char *format, ...)
{
	va_list args;
	char *action;
	int err;

	if (cli->options[OPTION_YES])
		return 0;

	va_start(args, format);
	err = vasprintf(&action, format, args);
	va_end(args);
	if (err < 0)
		return fail_no_memory(cli);

	if (isatty(STDIN_FILENO) && isatty(STDERR_FILENO))
		err = ask(cli, action);
	else
		err = fail_usage(cli, "Give --yes to go ahead.",
				 "this would %s, and there is no terminal to ask at", action);
	free(action);

	return err;
}
