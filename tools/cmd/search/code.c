// SPDX-License-Identifier: GPL-2.0-or-later
/* search code: a hit as a cheat, printed or added to a list. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/cheat/list/write.h"
#include "formats/wording.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/cheat/active-list.h"
#include "tools/cmd/search/file.h"
#include "tools/cmd/search/value.h"

static int write_joined(struct cli *cli, const char *path, const struct bytes *list,
			const struct cheat *cheat)
{
	struct format_error why;
	struct output output;
	char *joined;
	size_t len;
	int err = cheat_append(list->data, list->len, cheat, &joined, &len, &why);

	if (err == -ENOMEM) {
		err = fail_no_memory(cli);
	} else if (err) {
		err = fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s: %s", path, why.what);
	} else {
		err = output_open(cli, path, &output);
		if (!err)
			err = output_write(cli, &output, joined, len);
		output_close(&output);
	}
	free(joined);

	return err;
}

static void warn_of_namesake(struct cli *cli, const char *path, const struct bytes *file,
			     const char *name)
{
	struct format_error why;
	struct cheat_list list;
	bool is_there = false;

	if (!file->len || cheat_list_parse(file->data, file->len, NULL, &list, &why))
		return;

	for (size_t i = 0; i < list.count; i++)
		is_there |= !strcmp(list.at[i].name, name);
	cheat_list_free(&list);

	if (is_there)
		report_warning(cli, "Delete one of them there, so that the name finds the other.",
			       "%s had a cheat named \"%s\" already", path, name);
}

static int append(struct cli *cli, const char *path, const struct cheat *cheat)
{
	struct bytes list = { 0 };
	int err = 0;

	if (!access(path, F_OK))
		err = input_read(cli, path, CHEAT_LIST_MAX_SIZE, "Split the list.", &list);
	if (!err)
		err = write_joined(cli, path, &list, cheat);
	if (!err)
		warn_of_namesake(cli, path, &list, cheat->name);
	free(list.data);

	return err;
}

static int keep(struct cli *cli, const struct xplorer_search *search, const char *codes)
{
	const char *name = cli->options[OPTION_CODE_NAME], *path = cli->options[OPTION_APPEND];
	struct cheat cheat = { .name = text_printable(text_or(name, "")), .max = UINT32_MAX };
	struct cheat_writer writer = { .out = stdout };
	struct format_error why;
	int err = 0;

	/* A code for a Saturn's low RAM looks like a PlayStation's. */
	cheat.family = family_of_machine(machine_find(xplorer_search_get_console(search)));

	if (!cheat.name)
		return fail_no_memory(cli);

	if (rows_parse(&cheat.rows, codes, 0, NULL, &why))
		err = fail_no_memory(cli);
	if (!err && path)
		err = append(cli, path, &cheat);
	if (!err && !cli->json && cheat_write(&writer, &cheat))
		err = fail_no_memory(cli);
	rows_free(&cheat.rows);
	free(cheat.name);

	return err;
}

static int make_code(struct cli *cli, const struct xplorer_search *search)
{
	int64_t value;
	size_t index;
	char *codes;
	int err;

	err = search_find_hit(cli, search, &index);
	if (err)
		return err;

	value = xplorer_search_get_hit_value(search, index);
	if (arg_at(cli, 1))
		err = value_parse(cli, search, arg_at(cli, 1), &value);
	if (err)
		return err;

	err = check_call(cli, xplorer_search_make_cheat(cli->xp, search, index,
							value_bits(search, value), &codes));
	if (err)
		return err;

	err = keep(cli, search, codes);
	if (!err)
		err = report_result(cli, json_pack("{s:o}", "rows", active_json_rows(codes)));
	free(codes);

	return err;
}

static int run_code(struct cli *cli)
{
	const char *name = cli->options[OPTION_CODE_NAME], *path = cli->options[OPTION_APPEND];
	struct search_file file;
	int err;

	if (path && (!*path || !strcmp(path, "-")))
		return fail_usage(cli, NULL, "--append needs the name of a file");
	if (path && (!name || !*name))
		return fail_usage(cli, NULL, "--append needs --name, to find the cheat by");

	err = search_file_open(cli, SEARCH_TO_READ, &file);
	if (!err)
		err = make_code(cli, file.search);
	search_file_close(&file);

	return err;
}

const struct command search_code = {
	.name = "search code",
	.args = "[HIT [VALUE]]",
	.max_args = 2,
	.options = OPTION(SEARCH_FILE) | OPTION(CODE_NAME) | OPTION(APPEND),
	.summary = "print the code that keeps a hit at one value",
	.details = "The code writes VALUE, or else the hit's value at the last step. On a\n"
		   "PlayStation it is the same for an Xplorer and a GameShark.\n"
		   "\n"
		   "    xplorer search code 1 99 | xplorer cheat on -\n"
		   "    xplorer search code 1 99 --name Lives --append game.txt\n",
	.run = run_code,
};
