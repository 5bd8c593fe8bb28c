// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memory/transfer.h"

static int peek(struct cli *cli)
{
	struct range range = { .len = 4 };
	uint8_t *data = NULL;
	unsigned int flags;
	int err;

	err = arg_range(cli, TRANSFER_MAX, &range);
	if (!err)
		err = arg_transfer_flags(cli, &flags);
	if (!err)
		err = transfer_read(cli, range, flags, &data);

	if (!err && cli->json)
		err = report_result(cli, hex_json_range(range.address, data, range.len));
	else if (!err)
		hex_print_rows(range.address, data, range.len);
	free(data);

	return err;
}

const struct command command_peek = {
	.name = "peek",
	.args = "ADDR [LEN]",
	.min_args = 1,
	.max_args = 2,
	.options = OPTION(VERIFY) | OPTION(CYCLE),
	.summary = "show memory in hex",
	.details = "LEN is 4 unless given. Bytes come in the order of their addresses.\n"
		   "\n"
		   "    xplorer peek 80010000 64\n",
	.run = peek,
};
