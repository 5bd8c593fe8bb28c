// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "formats/program/program.h"
#include "tools/cli/command.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"
#include "tools/cli/symbols.h"
#include "tools/cli/terminal/terminal.h"
#include "tools/cmd/program/program-file.h"

struct run {
	struct terminal terminal; /* holds the file, also if it is not opened */
	struct program_watch watch;
	const uint32_t *address;
	unsigned int flags;
};

static bool fits_any_console(struct bytes file)
{
	for (int id = 0; id < MACHINE_COUNT; id++) {
		struct format_error why;
		struct program *program;

		if (!program_parse_for(&machines[id], NULL, file.data, file.len, &program, &why)) {
			program_free(program);
			return true;
		}
	}

	return false;
}

/*
 * The cart tells which console the file has to be for. If there is no daemon and the file fits no
 * console either, the file is reported, as one for a PlayStation.
 */
static int connect_and_parse(struct cli *cli, struct bytes file, const uint32_t *address,
			     struct program **program)
{
	const struct machine *machine = &machines[MACHINE_PLAYSTATION];
	const int connect_err = session_open(cli);
	struct format_error why;
	int err;

	if (!connect_err)
		machine = machine_find(xplorer_get_console(cli->xp));
	else if (!address && fits_any_console(file))
		return connect_err;

	err = program_parse_for(machine, address, file.data, file.len, program, &why);
	if (!err)
		return connect_err;

	report_forget_failure(cli);
	return program_file_refuse(cli, cli->args[0], err, &why);
}

static int send_file(struct cli *cli, const struct run *run, unsigned int flags)
{
	const struct bytes file = run->terminal.file;
	int err;

	if (!run->address)
		program_file_warn(cli, machine_find(xplorer_get_console(cli->xp)), file);
	if (flags & (XPLORER_RUN_WAIT | XPLORER_RUN_PRE_BOOT))
		progress_note("waiting for the console...");
	if (run->address)
		err = xplorer_run_at(cli->xp, *run->address, file.data, file.len, flags);
	else if (cli->arg_count > 1)
		err = xplorer_run_with_arguments(cli->xp, file.data, file.len,
						 (const char *const *)cli->args, flags);
	else
		err = xplorer_run(cli->xp, file.data, file.len, flags);
	progress_erase();
	if (!err)
		symbols_remember(cli, cli->args[0]);

	return err;
}

/* A bad build, or a console that has to be reset, does not end the watch. */
static int run_if_changed(struct cli *cli, struct terminal *terminal)
{
	struct run *run = (struct run *)terminal;
	struct bytes file = { 0 };
	int err;

	if (!program_file_changed(cli, &run->watch))
		return 0;
	if (program_file_read(cli, &file)) {
		text_print_line(stderr, "xplorer: ", report_failure_message(cli));
		report_forget_failure(cli);
		return 0;
	}

	free(terminal->file.data);
	terminal->file = file;
	text_print_line(stderr, "xplorer: running again: ", cli->args[0]);
	err = send_file(cli, run, run->flags);
	if (err == XPLORER_ERR_NO_CONSOLE) {
		fputs("xplorer: the program does not answer; reset the console\n", stderr);
		err = send_file(cli, run, run->flags | XPLORER_RUN_WAIT);
	}

	if (err == XPLORER_ERR_DISCONNECTED)
		return check_call(cli, err);
	if (err && !interrupt_requested())
		terminal_warn(cli);

	return 0;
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
	if (err)
		return err;

	return report_file(cli, cli->args[0]);
}

static bool needs_terminal(const struct cli *cli)
{
	return cli->options[OPTION_TTY] || cli->options[OPTION_FILES] ||
	       cli->options[OPTION_WRITABLE] || cli->options[OPTION_RUN_WATCH];
}

static unsigned int flags_of(const struct cli *cli)
{
	unsigned int flags = 0;

	if (cli->options[OPTION_WAIT])
		flags |= XPLORER_RUN_WAIT;
	if (cli->options[OPTION_PRE_BOOT])
		flags |= XPLORER_RUN_PRE_BOOT;
	if (cli->options[OPTION_DEBUG])
		flags |= XPLORER_RUN_STOPPED;
	if (needs_terminal(cli) || cli->options[OPTION_STAY])
		flags |= XPLORER_RUN_MONITOR;

	return flags;
}

static int start(struct cli *cli, const struct run *run, const struct program *program)
{
	const int err = check_call(cli, send_file(cli, run, run->flags));

	if (err)
		return err;

	return describe(cli, program);
}

static int start_with_terminal(struct cli *cli, struct run *run)
{
	struct terminal *terminal = &run->terminal;
	int err;

	if (cli->options[OPTION_TTY])
		terminal->out = stdout;
	else
		terminal->out = NULL;
	terminal->follows_next = cli->options[OPTION_RUN_WATCH];
	if (terminal->follows_next)
		terminal->tick = run_if_changed;
	else
		terminal->tick = NULL;
	terminal->awaits_start = true;

	err = terminal_open(cli, terminal);
	if (!err)
		err = check_call(cli, send_file(cli, run, run->flags));
	if (!err)
		err = terminal_follow(cli, terminal);
	terminal_close(terminal);

	return err;
}

/* The words become the argv of the program, which ends in NULL. */
static int check_arguments(struct cli *cli)
{
	if (cli->arg_count - cli->args_after_dashes > 1)
		return fail_usage(cli, "The program's arguments follow --.",
				  "'%s' is one argument too many for run", cli->args[1]);
	if (cli->arg_count > 1 && cli->options[OPTION_RUN_AT])
		return fail_usage(cli, NULL, "bare code takes no arguments");

	cli->args[cli->arg_count] = NULL;
	return 0;
}

static int run_file(struct cli *cli)
{
	struct program *program = NULL;
	uint32_t at = 0;
	struct run run = { .flags = flags_of(cli) };
	int err = arg_address(cli, cli->options[OPTION_RUN_AT], &at);

	if (cli->options[OPTION_RUN_AT])
		run.address = &at;
	if (!err)
		err = check_arguments(cli);
	if (!err && cli->options[OPTION_RUN_WATCH] && !strcmp(cli->args[0], "-"))
		err = fail_usage(cli, "Name a file.", "--watch cannot follow standard input");
	if (!err && run.address && cli->options[OPTION_LIBPS])
		err = fail_usage(cli, NULL, "--at and --libps do not go together");
	program_file_watch(cli, &run.watch);
	if (!err)
		err = program_file_read(cli, &run.terminal.file);
	if (!err)
		err = connect_and_parse(cli, run.terminal.file, run.address, &program);
	if (!err && needs_terminal(cli))
		err = start_with_terminal(cli, &run);
	else if (!err)
		err = start(cli, &run, program);
	program_free(program);
	free(run.terminal.file.data);

	return err;
}

const struct command command_run = {
	.name = "run",
	.args = "FILE [-- ARG...]",
	.min_args = 1,
	.max_args = INT_MAX,
	.options = OPTION(WAIT) | OPTION(PRE_BOOT) | OPTION(RUN_AT) | OPTION(LIBPS) |
		   OPTION(DEBUG) | OPTION(STAY) | OPTION(TTY) | OPTION(RUN_WATCH) |
		   TERMINAL_OPTIONS,
	.summary = "start a program, or an N64 ROM",
	.details =
		"A PS-X EXE, ELF, CPE or ECOFF is told by its content; - is standard input. It\n"
		"gets its gp, its sp and a cleared bss. A bad file is refused before a byte is\n"
		"sent. A CD64 takes a ROM in any byte order, and a Saturn a COFF, an ELF, or bare\n"
		"code for 06004000.\n"
		"--stay, --debug, --tty, --watch and --files leave the monitor beside the\n"
		"program. The last three stay with it, report a crash, and end with its exit\n"
		"status. While the console holds the last program, only the changes are sent.\n"
		"\n"
		"    xplorer run game.exe\n"
		"    make && xplorer run --stay game.exe\n"
		"    xplorer run --tty --files assets --watch game.elf\n"
		"    xplorer --sim=screen=out.png run game.elf\n",
	.run = run_file,
};
