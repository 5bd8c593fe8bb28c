// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "formats/bytes.h"
#include "formats/machine/psx-disassemble.h"
#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cli/symbols.h"
#include "tools/cmd/memory/transfer.h"

#define DEFAULT_LEN 64
#define LEN_MAX	    (2u << 20)

/* What is printed in front of an instruction when it changes. */
struct heading {
	const char *name, *file;
	unsigned int line;
};

static void print_heading(const struct xplorer_symbols *symbols, uint32_t address,
			  struct heading *last)
{
	struct heading now = { 0 };
	uint32_t offset;

	now.name = xplorer_symbols_get_name(symbols, address, &offset);
	now.file = xplorer_symbols_get_source(symbols, address, &now.line);
	if (now.name && now.name != last->name) {
		text_print(stdout, now.name);
		if (offset)
			printf("+0x%x", offset);
		puts(":");
	}
	if (now.file && (now.file != last->file || now.line != last->line)) {
		fputs("; ", stdout);
		text_print(stdout, now.file);
		printf(":%u\n", now.line);
	}
	*last = now;
}

static void print_instruction(const struct xplorer_symbols *symbols, uint32_t address,
			      uint32_t opcode, const char *text)
{
	const char *name = NULL;
	uint32_t target, offset;

	printf("%08x  %08x  %s", address, opcode, text);
	if (psx_branch_target(opcode, address, &target))
		name = xplorer_symbols_get_name(symbols, target, &offset);
	if (name) {
		fputs("  <", stdout);
		text_print(stdout, name);
		if (offset)
			printf("+0x%x", offset);
		putchar('>');
	}
	putchar('\n');
}

static int list(struct cli *cli, const struct xplorer_symbols *symbols, struct range range,
		const uint8_t *code)
{
	char text[XPLORER_INSTRUCTION_MAX];
	struct heading heading = { 0 };
	json_t *item;
	int err;

	err = report_result(cli, json_pack("{s:[]}", "instructions"));
	for (uint32_t at = 0; !err && at < range.len; at += 4) {
		const uint32_t address = range.address + at;
		const uint32_t opcode = bytes_le32(code + at);

		if (xplorer_disassemble(opcode, address, text, sizeof(text)))
			return fail_no_memory(cli);

		if (cli->json) {
			item = json_pack("{s:o, s:o, s:s}", "address", hex_json_address(address),
					 "opcode", hex_json_address(opcode), "instruction", text);
			err = report_member(cli, "instructions",
					    symbols_add_json(item, symbols, address));
		} else {
			print_heading(symbols, address, &heading);
			print_instruction(symbols, address, opcode, text);
		}
	}
	return err;
}

static int read_and_list(struct cli *cli, const struct xplorer_symbols *symbols, struct range range)
{
	uint8_t *code = NULL;
	int err;

	err = session_open(cli);
	if (err)
		return err;
	if (xplorer_get_console(cli->xp) != XPLORER_CONSOLE_PLAYSTATION)
		return fail(cli, XPLORER_ERR_UNSUPPORTED,
			    "`xplorer dump` saves it for another tool.",
			    "only a PlayStation's code can be disassembled");

	err = transfer_read(cli, range, 0, &code);
	if (!err)
		err = list(cli, symbols, range, code);
	free(code);
	return err;
}

static int disasm(struct cli *cli)
{
	struct range range = { .len = DEFAULT_LEN };
	struct xplorer_symbols *symbols;
	int err;

	err = arg_range(cli, LEN_MAX, &range);
	if (err)
		return err;
	if (range.address % 4)
		return fail_usage(cli, "An instruction starts at a multiple of 4.",
				  "there can be no code at %08Xh", range.address);
	range.len = (range.len + 3) / 4 * 4;

	err = symbols_open(cli, &symbols);
	if (err)
		return err;

	err = read_and_list(cli, symbols, range);
	xplorer_symbols_free(symbols);
	return err;
}

const struct command command_disasm = {
	.name = "disasm",
	.args = "ADDR [LEN]",
	.min_args = 1,
	.max_args = 2,
	.summary = "show memory as instructions",
	.details = "LEN is 64 bytes, or the size of the function that ADDR names. The GTE's\n"
		   "commands and registers have their names.\n"
		   "\n"
		   "    xplorer disasm 80010000 32\n"
		   "    xplorer --symbols game.sym disasm main\n",
	.run = disasm,
};
