// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

static int resume(struct cli *cli)
{
	struct xplorer_info *info;
	bool frozen;
	int err;

	err = session_open(cli);
	if (!err)
		err = check_call(cli, xplorer_resume(cli->xp, XPLORER_FREEZE_SHARED));
	if (!err)
		err = check_call(cli, xplorer_get_info(cli->xp, &info));
	if (err)
		return err;

	frozen = xplorer_info_is_frozen(info);
	xplorer_info_free(info);
	if (frozen && !cli->json)
		puts("still frozen: another client holds the console, until it resumes or ends");

	return report_result(cli, json_pack("{s:b}", "frozen", frozen));
}

const struct command command_resume = {
	.name = "resume",
	.args = "",
	.summary = "let the game go on",
	.details = "It ends `xplorer freeze`, however often that was given. A freeze that another\n"
		   "program holds stays, and the command says so.\n",
	.run = resume,
};
