// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/cli/command.h"
#include "tools/cli/terminal/terminal.h"
#include "tools/cmd/program/program-file.h"

static int tty(struct cli *cli)
{
	struct terminal terminal = { .out = stdout, .follows_next = cli->options[OPTION_FOLLOW] };
	int err = 0;

	if (cli->arg_count)
		err = program_file_read(cli, &terminal.file);
	if (!err)
		err = terminal_open(cli, &terminal);
	if (!err)
		err = terminal_follow(cli, &terminal);
	terminal_close(&terminal);
	free(terminal.file.data);

	return err;
}

const struct command command_tty = {
	.name = "tty",
	.args = "[FILE]",
	.max_args = 1,
	.options = OPTION(FOLLOW) | TERMINAL_OPTIONS,
	.summary = "show a running program's output, and give it input",
	.details =
		"It shows the BIOS's standard output, passes standard input on, and ends with the\n"
		"program's exit status. If no program runs under the monitor, it waits for one.\n"
		"FILE gives a crash its symbols. With --json, an event is one line.\n"
		"\n"
		"    xplorer run --debug game.elf\n"
		"    xplorer tty --files assets game.elf\n",
	.run = tty,
};
