// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"

static int version(struct cli *cli)
{
	if (!cli->json)
		printf("xplorer %s\n", xplorer_version());

	return report_result(cli, json_pack("{s:s}", "version", xplorer_version()));
}

const struct command command_version = {
	.name = "version",
	.args = "",
	.summary = "print the version",
	.details = "The same as --version.\n",
	.run = version,
};
