// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "formats/program.h"
#include "tools/command.h"
#include "tools/hex.h"
#include "tools/input.h"
#include "tools/progress.h"
#include "tools/report.h"
#include "tools/session.h"
#include "tools/text.h"

static bool fits(enum program_console console, struct bytes file)
{
	struct format_error why;
	struct program *program;
	int err = program_parse_for(console, NULL, file.data, file.len, &program, &why);

	program_free(program);

	return !err;
}

/*
 * The cart tells which console the file has to be for. Without a daemon, a file that fits none is
 * still the first thing to put right.
 */
static int parse(struct cli *cli, struct bytes file, const uint32_t *address,
		 struct program **program)
{
	int unconnected = session_open(cli), console = PROGRAM_PLAYSTATION, err;
	struct format_error why;

	if (!unconnected)
		console = xplorer_get_console(cli->xp);

	err = program_parse_for(console, address, file.data, file.len, program, &why);
	if (!err || (unconnected && (fits(PROGRAM_SATURN, file) || fits(PROGRAM_N64, file))))
		return unconnected;

	report_forget_failure(cli);
	return fail(cli, err == -ENOMEM ? XPLORER_ERR_NO_MEMORY : XPLORER_ERR_BAD_FILE, why.next,
		    "%s: %s", input_name(cli->args[0]), why.what);
}

static int start(struct cli *cli, struct bytes file, const uint32_t *address)
{
	unsigned int flags = (cli->options[OPTION_WAIT] ? XPLORER_RUN_WAIT : 0) |
			     (cli->options[OPTION_PRE_BOOT] ? XPLORER_RUN_PRE_BOOT : 0);
	int err;

	if (flags)
		progress_note("waiting for the console...");
	err = check_call(cli,
			 address ? xplorer_run_at(cli->xp, *address, file.data, file.len, flags)
				 : xplorer_run(cli->xp, file.data, file.len, flags));
	progress_erase();

	return err;
}

static int describe(struct cli *cli, const struct program *program)
{
	size_t loaded = 0;
	int err;

	for (size_t i = 0; i < program->count; i++)
		if (program->segments[i].data)
			loaded += program->segments[i].size;

	if (!cli->json) {
		text_print(stdout, input_name(cli->args[0]));
		printf(": %s, %zu bytes, started at %08x\n", program->format, loaded,
		       program->entry);
	}

	err = report_result(
		cli, json_pack("{s:s, s:I, s:o, s:o, s:o}", "format", program->format, "length",
			       (json_int_t)loaded, "entry", hex_json_address(program->entry), "gp",
			       hex_json_address(program->gp), "sp", hex_json_address(program->sp)));

	return err ? err : report_file(cli, cli->args[0]);
}

static int run(struct cli *cli)
{
	struct program *program = NULL;
	struct bytes file = { 0 };
	uint32_t at = 0;
	const uint32_t *address = cli->options[OPTION_RUN_AT] ? &at : NULL;
	int err = arg_address(cli, cli->options[OPTION_RUN_AT], &at);

	if (!err)
		err = input_read(
			cli, cli->args[0], PROGRAM_FILE_MAX,
			"From a disc image, copy out the program. From an ELF, strip the debug data.",
			&file);
	if (!err)
		err = parse(cli, file, address, &program);
	if (!err)
		err = start(cli, file, address);
	if (!err)
		err = describe(cli, program);
	program_free(program);
	free(file.data);

	return err;
}

const struct command command_run = {
	.name = "run",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(WAIT) | OPTION(PRE_BOOT) | OPTION(RUN_AT),
	.summary = "start a program, or an N64 ROM",
	.details =
		"A PS-X EXE, ELF or CPE is told by its content; - is standard input. It gets its\n"
		"gp, its sp and a cleared bss. A bad file is refused before a byte is sent.\n"
		"A CD64 takes a ROM in any byte order, and a Saturn bare code for 06004000.\n"
		"\n"
		"    xplorer run game.exe\n"
		"    xplorer --sim=screen=out.png run game.elf\n",
	.run = run,
};
