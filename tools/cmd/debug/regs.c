// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/registers.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cli/symbols.h"

static int show(struct cli *cli, const struct xplorer_symbols *symbols)
{
	uint32_t values[XPLORER_REGISTERS], pc;
	json_t *result;
	int err;

	err = session_open(cli);
	if (err)
		return err;

	err = check_call(cli, xplorer_snapshot_registers(cli->xp, values, XPLORER_REGISTERS));
	if (err)
		return err;

	pc = values[XPLORER_REGISTER_PC];
	if (cli->json) {
		result = json_pack("{s:o, s:o}", "pc", hex_json_address(pc), "registers",
				   registers_json(values));
		return report_result(cli, symbols_add_json(result, symbols, pc));
	}

	registers_print_place(stdout, "pc", pc, symbols);
	registers_print_place(stdout, "ra", values[REGISTER_RA], symbols);
	registers_print(stdout, values);
	return 0;
}

static int regs(struct cli *cli)
{
	struct xplorer_symbols *symbols;
	int err;

	err = symbols_open(cli, &symbols);
	if (err)
		return err;

	err = show(cli, symbols);
	xplorer_symbols_free(symbols);
	return err;
}

const struct command command_regs = {
	.name = "regs",
	.args = "",
	.summary = "show the CPU's registers",
	.details =
		"They are those of a stopped program, or else of the next interrupt. The program\n"
		"or game goes on as it was.\n"
		"\n"
		"    xplorer regs\n",
	.run = regs,
};
