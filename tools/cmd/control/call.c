// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/hex.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"

static int call(struct cli *cli)
{
	uint32_t address;
	int err;

	err = arg_address(cli, cli->args[0], &address);
	if (!err && address % 4)
		err = fail_usage(cli, "MIPS code starts at a multiple of 4.",
				 "no instruction can be at %08Xh", address);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = check_call(cli, xplorer_call(cli->xp, address));
	if (err)
		return err;

	return report_result(cli, json_pack("{s:o}", "address", hex_json_address(address)));
}

const struct command command_call = {
	.name = "call",
	.args = "ADDR",
	.min_args = 1,
	.max_args = 1,
	.summary = "call code that is in memory",
	.details =
		"It flushes the instruction cache first, and does not wait for the code to end.\n"
		"The cart answers again once the code returns.\n"
		"\n"
		"    xplorer load 80100000 patch.bin && xplorer call 80100000\n",
	.run = call,
};
