// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/cli/command.h"
#include "tools/cmd/memory/transfer.h"

static int poke(struct cli *cli)
{
	struct bytes bytes = { 0 };
	uint32_t address;
	int err;

	err = arg_address(cli, cli->args[0], &address);
	if (!err)
		err = arg_bytes(cli, cli->args[1], &bytes);
	if (!err)
		err = transfer_write(cli, address, bytes);
	free(bytes.data);

	return err;
}

const struct command command_poke = {
	.name = "poke",
	.args = "ADDR HEXBYTES",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(VERIFY),
	.summary = "write bytes to memory",
	.details =
		"The first byte goes to ADDR. A Saturn and an N64 are big-endian. A PlayStation\n"
		"is little-endian, so this stores the halfword 1234h:\n"
		"\n"
		"    xplorer poke 80010000 3412\n",
	.run = poke,
};
