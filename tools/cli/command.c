// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"

#include <string.h>

#include "tools/cli/output/report.h"

const struct command *const commands[] = {
#define JOB(title)
#define COMMAND(name) &command_##name,
#include "tools/cmd/list.h"
#undef COMMAND
#undef JOB
	NULL,
};

const char *command_word(const struct command *command)
{
	const char *space = strrchr(command->name, ' ');

	if (space)
		return space + 1;
	return command->name;
}

const char *command_args(const struct command *command)
{
	if (command->subcommands)
		return "COMMAND ...";
	return command->args;
}

static const struct command *find(const struct command *const *list, const char *word)
{
	while (*list && strcmp(command_word(*list), word) != 0)
		list++;

	return *list;
}

static int refuse(struct cli *cli, const struct command *group, const char *word)
{
	char hint[80];

	if (!group)
		return fail_usage(cli, "`xplorer help` lists the commands.", "unknown command '%s'",
				  word);

	snprintf(hint, sizeof(hint), "`xplorer help %s` lists its commands.", group->name);

	return fail_usage(cli, hint, "%s has no command '%s'", group->name, word);
}

int command_take(struct cli *cli, const struct command **command)
{
	const struct command *const *list = commands;

	for (*command = NULL; list && cli->arg_count; cli->args++, cli->arg_count--) {
		const struct command *found = find(list, cli->args[0]);

		if (!found)
			return refuse(cli, *command, cli->args[0]);
		*command = found;
		list = found->subcommands;
	}

	return 0;
}
