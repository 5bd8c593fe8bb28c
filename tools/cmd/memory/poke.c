// SPDX-License-Identifier: GPL-2.0-or-later
#include <errno.h>
#include <stdlib.h>

#include "formats/machine/machine.h"
#include "tools/cli/command.h"
#include "tools/cli/number.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/memory/transfer.h"

static const struct {
	enum option_id option;
	size_t size;
} widths[] = { { OPTION_U8, 1 }, { OPTION_U16, 2 }, { OPTION_U32, 4 } };

/* *@size is 0 for a row of bytes. */
static int choose_size(struct cli *cli, size_t *size)
{
	*size = 0;
	for (size_t i = 0; i < ARRAY_SIZE(widths); i++) {
		if (!cli->options[widths[i].option])
			continue;
		if (*size)
			return fail_usage(cli, NULL, "give one of --u8, --u16 and --u32");
		*size = widths[i].size;
	}
	if (!*size)
		*size = number_hex_size(cli->args[1]);

	return 0;
}

static int poke_value(struct cli *cli, uint32_t address, size_t size)
{
	const struct machine *machine;
	uint8_t bytes[sizeof(uint32_t)];
	uint32_t value;
	int err;

	err = number_parse_value(cli->args[1], size, &value);
	if (err == -ERANGE)
		return fail_usage(cli,
				  "Use --u16 or --u32 for a larger value, or give a row of bytes.",
				  "'%s' does not fit %zu bits", cli->args[1], 8 * size);
	if (err)
		return fail_usage(cli, "A value is decimal, or marked as hex: 4660, 0x1234, 1234h.",
				  "'%s' is not a value", cli->args[1]);

	err = session_open(cli);
	if (err)
		return err;

	machine = machine_find(xplorer_get_console(cli->xp));
	if (!machine)
		return fail(cli, XPLORER_ERR_UNSUPPORTED, "Give a row of bytes.",
			    "this console's byte order is not known");
	machine_put_value(machine, bytes, size, value);

	return transfer_write(cli, address, (struct bytes){ bytes, size });
}

static int poke_bytes(struct cli *cli, uint32_t address)
{
	struct bytes bytes = { 0 };
	int err = arg_bytes(cli, cli->args[1], &bytes);

	if (!err)
		err = transfer_write(cli, address, bytes);
	free(bytes.data);

	return err;
}

static int poke(struct cli *cli)
{
	uint32_t address;
	size_t size;
	int err;

	err = arg_address(cli, cli->args[0], &address);
	if (!err)
		err = choose_size(cli, &size);
	if (err)
		return err;

	if (size)
		return poke_value(cli, address, size);

	return poke_bytes(cli, address);
}

const struct command command_poke = {
	.name = "poke",
	.args = "ADDR HEXBYTES|VALUE",
	.min_args = 2,
	.max_args = 2,
	.options = OPTION(VERIFY) | OPTION(U8) | OPTION(U16) | OPTION(U32),
	.summary = "write bytes or a value to memory",
	.details =
		"HEXBYTES are written in their order, from ADDR on. A VALUE, such as 0x1234, is\n"
		"written in the console's byte order, and its digits give its size. With --u8,\n"
		"--u16 or --u32 it may be decimal too. On a PlayStation these are the same:\n"
		"\n"
		"    xplorer poke 80010000 3412\n"
		"    xplorer poke 80010000 0x1234\n"
		"    xplorer poke 80010000 --u16 4660\n",
	.run = poke,
};
