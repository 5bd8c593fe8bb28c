// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat save. */
#include <stdlib.h>
#include <string.h>

#include "formats/cheat/list/write.h"
#include "formats/wording.h"
#include "tools/cli/file/output-file.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/cheat/active-list.h"

#define FIRST_LINE "; Saved by `xplorer cheat save`.\n"

struct saver {
	struct cheat_writer writer;
	int err;
};

/* A list that somebody has collected must not give way to the few cheats that are on. */
static int check_replaceable(struct cli *cli, const char *path)
{
	if (cli->options[OPTION_LIST_REPLACE] || !strcmp(path, "-") ||
	    !output_is_foreign(path, FIRST_LINE))
		return 0;
	return fail(cli, XPLORER_ERR_BAD_FILE, "Give another name, or --replace.",
		    "%s exists, and `cheat save` did not write it", path);
}

static void write_cheat(void *data, const struct xplorer_cheat *active)
{
	struct saver *saver = data;
	struct cheat cheat = { .name = text_printable(active->name) };
	struct format_error why;
	int err = -ENOMEM;

	if ((int)active->family < FAMILY_COUNT)
		cheat.family = (int)active->family;
	if (cheat.name)
		err = rows_parse(&cheat.rows, active->codes, 0, NULL, &why);
	if (!err)
		err = cheat_write(&saver->writer, &cheat);
	if (err)
		saver->err = err;
	rows_free(&cheat.rows);
	free(cheat.name);
}

/* The caller frees *@text in any case. */
static int make_list(struct cli *cli, char **text, size_t *len, size_t *count)
{
	struct saver saver = { .writer = { open_memstream(text, len), .titles = true } };
	int err;

	if (!saver.writer.out)
		return fail_no_memory(cli);

	fputs(FIRST_LINE "\n", saver.writer.out);
	err = check_call(cli, xplorer_cheat_list(cli->xp, write_cheat, &saver));
	if (fclose(saver.writer.out) || saver.err == -ENOMEM)
		return fail_no_memory(cli);
	if (err)
		return err;
	if (saver.err)
		return fail(cli, XPLORER_ERR_BAD_CHEAT, "Update xplorer.",
			    "the daemon has a cheat whose rows cannot be read");

	*count = saver.writer.count;
	if (!*count)
		return fail(cli, XPLORER_ERR_INVALID, "`xplorer cheat on` turns one on.",
			    "no cheat is on");

	return 0;
}

static int save(struct cli *cli, struct output *output)
{
	size_t len = 0, count = 0;
	char *text = NULL;
	int err = session_open(cli);

	if (!err)
		err = make_list(cli, &text, &len, &count);
	if (!err)
		err = output_write(cli, output, text, len);
	free(text);
	if (err)
		return err;

	if (!cli->json && strcmp(cli->args[0], "-") != 0) {
		text_print(stdout, cli->args[0]);
		printf(": %zu cheat%s\n", count, plural_s(count));
	}

	return report_result(cli, json_pack("{s:o, s:I}", "file", text_json(cli->args[0]),
					    "cheat_count", (json_int_t)count));
}

static int run_save(struct cli *cli)
{
	struct output output;
	int err = check_replaceable(cli, cli->args[0]);

	if (err)
		return err;

	err = output_open(cli, cli->args[0], &output);
	if (!err)
		err = save(cli, &output);
	output_close(&output);

	return err;
}

const struct command cheat_save = {
	.name = "cheat save",
	.args = "FILE",
	.min_args = 1,
	.max_args = 1,
	.options = OPTION(LIST_REPLACE),
	.summary = "write the cheats that are on as a plain list",
	.details = "`xplorer cheat on FILE --all` turns them on again. A file that this command\n"
		   "did not write is replaced only with --replace.\n",
	.run = run_save,
};
