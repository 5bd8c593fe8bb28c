// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "tools/cli/command.h"
#include "tools/cli/file/output-file.h"
#include "tools/cli/number.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/memory/transfer.h"

#define KILOBYTE 1024

/* ADDR is hex without a mark and LEN is not, so 200000 gets typed for 2 MB. */
static void warn_if_meant_as_hex(struct cli *cli, const char *text, uint32_t len)
{
	char hint[80];
	uint32_t as_hex;

	if (text[strspn(text, "0123456789")] || number_parse_address(text, &as_hex) ||
	    as_hex % (64 * KILOBYTE) || len % KILOBYTE == 0)
		return;

	snprintf(hint, sizeof(hint), "If you meant %u KB, write 0x%x.", as_hex / KILOBYTE, as_hex);
	report_warning(cli, hint, "the length %u was read as decimal", len);
}

static int dump(struct cli *cli)
{
	struct output output;
	uint8_t *data = NULL;
	struct range range;
	unsigned int flags;
	int err;

	err = arg_range(cli, TRANSFER_MAX, &range);
	if (!err)
		err = arg_transfer_flags(cli, &flags);
	if (err)
		return err;

	err = output_open(cli, cli->args[2], &output);
	if (!err)
		err = transfer_read(cli, range, flags, &data);
	if (!err)
		err = output_write(cli, &output, data, range.len);
	if (!err) {
		report_written(cli, output.name, range.len);
		warn_if_meant_as_hex(cli, cli->args[1], range.len);
		err = report_result(cli, hex_json_range(range.address, NULL, range.len));
	}
	if (!err)
		err = report_file(cli, cli->args[2]);
	output_close(&output);
	free(data);

	return err;
}

const struct command command_dump = {
	.name = "dump",
	.args = "ADDR LEN FILE",
	.min_args = 3,
	.max_args = 3,
	.options = OPTION(VERIFY) | OPTION(CYCLE),
	.summary = "copy memory to a file",
	.details =
		"The console stands still meanwhile. FILE appears whole or not at all, and - is\n"
		"standard output.\n"
		"\n"
		"    xplorer dump 80000000 2M ram.bin\n",
	.run = dump,
};
