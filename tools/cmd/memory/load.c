// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/cli/command.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memory/transfer.h"

static int load(struct cli *cli)
{
	const char *path = cli->args[1];
	struct bytes file = { 0 };
	uint32_t address;
	int err;

	err = arg_address(cli, cli->args[0], &address);
	if (!err)
		err = input_read(cli, path, TRANSFER_MAX, "No console has that much memory.",
				 &file);
	if (!err && !file.len)
		err = fail(cli, XPLORER_ERR_BAD_FILE, "Copy or build it again.",
			   "%s: the file is empty", input_name(path));
	if (!err)
		err = transfer_write(cli, address, file);
	free(file.data);
	if (err)
		return err;

	return report_file(cli, path);
}

const struct command command_load = {
	.name = "load",
	.args = "ADDR FILE",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(VERIFY),
	.summary = "copy a file to memory",
	.details = "The bytes go as they are; for a program with a header, use `xplorer run`.\n"
		   "FILE - is standard input.\n"
		   "\n"
		   "    xplorer load 80100000 level.bin\n",
	.run = load,
};
