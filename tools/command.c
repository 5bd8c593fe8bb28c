// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/command.h"

#include <string.h>

#include "tools/report.h"

const struct command *const commands[] = {
	&command_info, &command_doctor, &command_run,	  &command_peek,
	&command_poke, &command_watch,	&command_dump,	  &command_load,
	&command_call, &command_freeze, &command_resume,  &command_reboot,
	&command_wire, &command_help,	&command_version, NULL,
};

int command_find(struct cli *cli, const char *name, const struct command **command)
{
	for (size_t i = 0; commands[i]; i++) {
		if (!strcmp(commands[i]->name, name)) {
			*command = commands[i];
			return 0;
		}
	}

	return fail_usage(cli, "`xplorer help` lists the commands.", "unknown command '%s'", name);
}
