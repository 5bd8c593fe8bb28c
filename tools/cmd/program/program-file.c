// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/program/program-file.h"

#include <stdlib.h>

#include "formats/program/yaroze.h"
#include "tools/cli/clock.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/output/report.h"

/* A linker writes its file in several steps. */
#define SETTLE_MS 150

static int read_file(struct cli *cli, const char *path, struct bytes *file)
{
	return input_read(
		cli, path, PROGRAM_FILE_MAX,
		"From a disc image, copy out the program. From an ELF, strip the debug data.",
		file);
}

int program_file_refuse(struct cli *cli, const char *path, int err, const struct format_error *why)
{
	enum xplorer_error error = XPLORER_ERR_BAD_FILE;

	if (err == -ENOMEM)
		error = XPLORER_ERR_NO_MEMORY;
	return fail(cli, error, why->next, "%s: %s", input_name(path), why->what);
}

static int read_and_parse(struct cli *cli, const char *path, struct program **program)
{
	struct format_error why;
	struct bytes file;
	int err;

	err = read_file(cli, path, &file);
	if (err)
		return err;

	err = program_parse(file.data, file.len, program, &why);
	free(file.data);
	if (err)
		return program_file_refuse(cli, path, err, &why);

	return 0;
}

static int read_with_library(struct cli *cli, const char *library_path, struct bytes *file)
{
	struct program *library = NULL, *program = NULL;
	struct format_error why;
	int err;

	*file = (struct bytes){ 0 };
	err = read_and_parse(cli, library_path, &library);
	if (!err)
		err = read_and_parse(cli, cli->args[0], &program);
	if (!err) {
		err = yaroze_link(library, program, &file->data, &file->len, &why);
		if (err)
			err = program_file_refuse(cli, cli->args[0], err, &why);
	}
	program_free(library);
	program_free(program);

	return err;
}

int program_file_read(struct cli *cli, struct bytes *file)
{
	if (cli->options[OPTION_LIBPS])
		return read_with_library(cli, cli->options[OPTION_LIBPS], file);

	return read_file(cli, cli->args[0], file);
}

void program_file_warn(struct cli *cli, const struct machine *machine, struct bytes file)
{
	struct format_error why;
	struct program *program;

	if (program_parse_for(machine, NULL, file.data, file.len, &program, &why))
		return;

	if (*program->warning.what)
		report_warning(cli, program->warning.next, "%s: %s", input_name(cli->args[0]),
			       program->warning.what);
	program_free(program);
}

/* By its name each time, so that a file which is replaced is followed too. */
static struct stat look(const struct cli *cli)
{
	struct stat status;

	if (stat(cli->args[0], &status))
		return (struct stat){ 0 };
	return status;
}

static bool is_same(const struct stat *a, const struct stat *b)
{
	return a->st_ino == b->st_ino && a->st_size == b->st_size &&
	       a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

void program_file_watch(const struct cli *cli, struct program_watch *watch)
{
	watch->used = watch->seen = look(cli);
}

bool program_file_changed(const struct cli *cli, struct program_watch *watch)
{
	const struct stat status = look(cli);
	const int64_t now_ms = clock_ms();

	if (!is_same(&status, &watch->seen))
		watch->seen_ms = now_ms;
	watch->seen = status;

	if (!status.st_size || is_same(&status, &watch->used) ||
	    now_ms - watch->seen_ms < SETTLE_MS)
		return false;
	watch->used = status;

	return true;
}
