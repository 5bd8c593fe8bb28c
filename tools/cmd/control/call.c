// SPDX-License-Identifier: GPL-2.0-or-later
#include "formats/machine/machine.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

/* Of the consoles that have RAM at @address, the one that allows the most. NULL if none has. */
static const struct machine *guess_machine(uint32_t address)
{
	const struct machine *best = NULL;

	for (const struct machine *machine = machines; machine < machines + MACHINE_COUNT;
	     machine++)
		if (machine_is_ram(machine, address, 1) &&
		    (!best || machine->code_alignment < best->code_alignment))
			best = machine;

	return best;
}

/* If there is no daemon and the address is misaligned too, the address is what is reported. */
static int connect_and_check(struct cli *cli, uint32_t address)
{
	const int err = session_open(cli);
	const struct machine *machine;
	char hint[80];

	if (err)
		machine = guess_machine(address);
	else
		machine = machine_find(xplorer_get_console(cli->xp));
	if (!machine || address % machine->code_alignment == 0)
		return err;

	report_forget_failure(cli);
	snprintf(hint, sizeof(hint), "%s code starts at a multiple of %u.", machine->cpu,
		 machine->code_alignment);

	return fail_usage(cli, hint, "no instruction can be at %08Xh", address);
}

static int call(struct cli *cli)
{
	uint32_t address;
	int err;

	err = arg_address(cli, cli->args[0], &address);
	if (err)
		return err;

	err = connect_and_check(cli, address);
	if (err)
		return err;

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
