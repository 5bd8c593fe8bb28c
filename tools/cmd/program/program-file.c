// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/program/program-file.h"

#include "formats/program/program.h"
#include "tools/cli/clock.h"
#include "tools/cli/input-file.h"

/* A linker writes its file in several steps. */
#define SETTLE_MS 150

int program_file_read(struct cli *cli, struct bytes *file)
{
	return input_read(
		cli, cli->args[0], PROGRAM_FILE_MAX,
		"From a disc image, copy out the program. From an ELF, strip the debug data.",
		file);
}

/* By its name each time, so that a file which is replaced is followed too. */
static struct stat look(const struct cli *cli)
{
	struct stat status;

	return stat(cli->args[0], &status) ? (struct stat){ 0 } : status;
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
