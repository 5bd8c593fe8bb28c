// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

static int freeze(struct cli *cli)
{
	int err = session_open(cli);

	if (!err)
		err = check_call(cli, xplorer_freeze(cli->xp, XPLORER_FREEZE_SHARED));
	if (err)
		return err;

	return report_result(cli, json_pack("{s:b}", "frozen", true));
}

const struct command command_freeze = {
	.name = "freeze",
	.args = "",
	.summary = "stop the game",
	.details =
		"The console stands still until `xplorer resume`, `reboot` or `run`. Its memory\n"
		"can be read and written meanwhile.\n",
	.run = freeze,
};
