// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/command.h"
#include "tools/report.h"
#include "tools/session.h"

static int reboot(struct cli *cli)
{
	int err = session_open(cli);

	if (!err)
		err = check_call(cli, xplorer_reboot(cli->xp));

	return err ? err : report_result(cli, json_pack("{s:b}", "rebooted", true));
}

const struct command command_reboot = {
	.name = "reboot",
	.args = "",
	.summary = "restart the console",
	.details = "It ends the game and all freezes. It needs a cart that still answers: after a\n"
		   "program that took the console over, press the reset button.\n",
	.run = reboot,
};
