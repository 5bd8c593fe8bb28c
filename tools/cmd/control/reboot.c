// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

static int reboot(struct cli *cli)
{
	unsigned int flags = 0;
	int err = session_open(cli);

	if (cli->options[OPTION_HARD])
		flags = XPLORER_REBOOT_HARD;

	if (!err)
		err = check_call(cli, xplorer_reboot(cli->xp, flags));
	if (err)
		return err;

	return report_result(cli, json_pack("{s:b}", "rebooted", true));
}

const struct command command_reboot = {
	.name = "reboot",
	.args = "",
	.options = OPTION(HARD),
	.summary = "restart the console",
	.details = "It ends the game and all freezes. It needs a cart that still answers: after a\n"
		   "program that took the console over, press the reset button. With a FiveWire\n"
		   "cable, named as the port's adapter, --hard does that for you.\n",
	.run = reboot,
};
