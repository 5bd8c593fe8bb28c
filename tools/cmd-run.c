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

/* The library would refuse a bad file too, but only once there is a daemon to connect to. */
static int parse(struct cli *cli, struct bytes file, struct program **program)
{
	struct format_error why;
	int err = program_parse(file.data, file.len, program, &why);

	if (!err)
		return 0;

	return fail(cli, err == -ENOMEM ? XPLORER_ERR_NO_MEMORY : XPLORER_ERR_BAD_FILE, why.next,
		    "%s: %s", input_name(cli->args[0]), why.what);
}

static int start(struct cli *cli, struct bytes file)
{
	unsigned int flags = (cli->options[OPTION_WAIT] ? XPLORER_RUN_WAIT : 0) |
			     (cli->options[OPTION_PRE_BOOT] ? XPLORER_RUN_PRE_BOOT : 0);
	int err = session_open(cli);

	if (err)
		return err;

	if (flags)
		progress_note("waiting for the console...");
	err = check_call(cli, xplorer_run(cli->xp, file.data, file.len, flags));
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
	struct bytes file;
	int err;

	err = input_read(
		cli, cli->args[0], PROGRAM_FILE_MAX,
		"From a disc image, copy out the program. From an ELF, strip the debug data.",
		&file);
	if (!err)
		err = parse(cli, file, &program);
	if (!err)
		err = start(cli, file);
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
	.options = OPTION(WAIT) | OPTION(PRE_BOOT),
	.summary = "start a PS-X EXE, ELF or CPE program",
	.details =
		"The format is told by the content, and - is standard input. The program gets its\n"
		"gp, its sp and a cleared bss. A bad file is refused before a byte is sent.\n"
		"\n"
		"    xplorer run game.exe\n"
		"    xplorer --sim=screen=out.png run game.elf\n",
	.run = run,
};
