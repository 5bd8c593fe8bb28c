// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat off. It first marks every cheat that is named, so that a wrong name turns none off. */
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/cli/number.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/cheat/active-list.h"

typedef bool match_fn(const json_t *cheat, const void *wanted);

/* Copies the cheats of @active that match to @marked, and counts them. */
static size_t mark_matching(json_t *active, match_fn *matches, const void *wanted, json_t *marked)
{
	size_t i, count = 0;
	json_t *cheat;

	json_array_foreach(active, i, cheat) {
		if (!matches(cheat, wanted))
			continue;
		json_array_set(marked, i, cheat);
		count++;
	}
	return count;
}

static bool has_rows(const json_t *cheat, const void *rows)
{
	return json_equal(rows, json_object_get(cheat, "rows"));
}

static bool has_name(const json_t *cheat, const void *name)
{
	return !strcmp(active_text(cheat, "name"), name);
}

static bool has_name_in_any_case(const json_t *cheat, const void *name)
{
	return !strcasecmp(active_text(cheat, "name"), name);
}

static bool is_id_or_part_of_name(const json_t *cheat, const void *word)
{
	uint32_t id;

	if (!number_parse_count(word, &id))
		return id == (uint32_t)active_id(cheat);

	return strcasestr(active_text(cheat, "name"), word);
}

static int not_on(struct cli *cli, const char *name)
{
	return fail(cli, XPLORER_ERR_INVALID,
		    "`xplorer cheat active` lists those that are. A reset ends them all.",
		    "\"%s\" is not on", name);
}

/* By its whole name, its id, or a part of the name that only it has. */
static int mark_by_word(struct cli *cli, json_t *active, const char *word, json_t *marked)
{
	static match_fn *const ways[] = { has_name, has_name_in_any_case, is_id_or_part_of_name };
	size_t count = 0;

	for (size_t i = 0; *word && !count && i < ARRAY_SIZE(ways); i++)
		count = mark_matching(active, ways[i], word, marked);
	if (count > 1)
		return fail(cli, XPLORER_ERR_INVALID,
			    "Give its number, which `xplorer cheat active` shows.",
			    "%zu cheats that are on match \"%s\"", count, word);

	if (!count)
		return not_on(cli, word);

	return 0;
}

/* Ambiguous rows were turned on with --family. Either family gives the rows that are listed. */
static int decode_in_any_family(const struct cheat *cheat, struct codes *codes,
				struct format_error *why)
{
	static const enum family families[] = { FAMILY_XPLORER, FAMILY_GAMESHARK };
	int err = cheat_decode(cheat, codes, why);

	for (size_t i = 0; err == -ENOTUNIQ && i < ARRAY_SIZE(families); i++)
		err = codes_decode(&cheat->rows, families[i], codes, why);
	return err;
}

/* Of a list that is given as a whole, any cheat may be off, and so any may be mistyped. */
static bool is_whole_list(const struct cli *cli, const struct selection *selection)
{
	return cli->arg_count == 1 && selection->count > 1;
}

static int mark_by_rows(struct cli *cli, json_t *active, const struct selection *selection,
			const struct cheat *cheat, json_t *marked)
{
	char text[ROW_TEXT_SIZE];
	struct format_error why;
	struct codes codes;
	json_t *rows;
	size_t count;
	const int err = decode_in_any_family(cheat, &codes, &why);

	if (err == -EINVAL && is_whole_list(cli, selection))
		return 0;
	if (err)
		return selection_fail(cli, selection, cheat, selection_error(err), &why);

	rows = selection_json_rows(codes.rows.at, codes.rows.count);
	codes_free(&codes);
	if (!rows)
		return fail_no_memory(cli);

	count = mark_matching(active, has_rows, rows, marked);
	json_decref(rows);
	if (!count && !is_whole_list(cli, selection))
		return not_on(cli, row_format(cheat->rows.at, text));
	return 0;
}

static int mark_by_name(struct cli *cli, json_t *active, const struct selection *selection,
			const struct cheat *cheat, json_t *marked)
{
	char name[ACTIVE_NAME_SIZE];
	const size_t count =
		mark_matching(active, has_name, active_name(selection, cheat, name), marked);

	if (!count && cli->arg_count > 1)
		return not_on(cli, cheat->name);
	return 0;
}

/* By the arguments that turned them on. */
static int mark_selected(struct cli *cli, json_t *active, const struct selection *selection,
			 json_t *marked)
{
	int err = 0;

	for (struct cheat *cheat = NULL; !err && (cheat = selection_next(selection, cheat));) {
		if (selection_is_cancelled(cli))
			err = XPLORER_ERR_CANCELLED;
		else if (*cheat->name)
			err = mark_by_name(cli, active, selection, cheat, marked);
		else
			err = mark_by_rows(cli, active, selection, cheat, marked);
	}
	return err;
}

static int turn_off(struct cli *cli, const struct selection *selection)
{
	json_t *active, *marked = json_array(), *cheat;
	int err = active_get(cli, &active);
	size_t i;

	/* It has a null for each cheat that stays on. */
	json_array_foreach(active, i, cheat) {
		if (cli->arg_count)
			json_array_append(marked, json_null());
		else
			json_array_append(marked, cheat);
	}

	if (!err && selection->chosen)
		err = mark_selected(cli, active, selection, marked);
	for (int arg = 0; !err && !selection->chosen && arg < cli->arg_count; arg++)
		err = mark_by_word(cli, active, cli->args[arg], marked);

	json_array_foreach(marked, i, cheat) {
		if (err || json_is_null(cheat))
			continue;
		err = check_call(cli, xplorer_cheat_off(cli->xp, active_id(cheat)));
		if (!err)
			err = active_report(cli, "off", cheat);
	}
	json_decref(marked);
	json_decref(active);

	return err;
}

/* A folder may happen to have the name of a cheat. */
static bool names_list(const char *word)
{
	struct stat file;

	return !strcmp(word, "-") || (!stat(word, &file) && !S_ISDIR(file.st_mode));
}

static int run_off(struct cli *cli)
{
	struct selection selection = { 0 };
	int err = 0;

	if (!cli->arg_count && !cli->options[OPTION_ALL])
		return fail_usage(cli, NULL, "cheat off needs a cheat, or --all");

	if (cli->arg_count && (selection_has_rows(cli) || names_list(cli->args[0])))
		err = selection_open(cli, true, &selection);
	if (!err)
		err = active_begin(cli);
	if (!err)
		err = turn_off(cli, &selection);
	selection_close(&selection);

	return err;
}

const struct command cheat_off = {
	.name = "cheat off",
	.args = SELECTION_ARGS "|NAME...",
	.max_args = INT_MAX,
	.options = OPTION(FAMILY) | OPTION(GAME) | OPTION(ALL),
	.summary = "turn cheats off",
	.details = SELECTION_HELP
	"Without a FILE, NAME is a name from `cheat active`, a part of one, or a number\n"
	"from there. What a cheat wrote stays in memory; only types A7 and A8 are undone.\n"
	"\n"
	"    xplorer cheat off lives\n"
	"    xplorer cheat off --all\n",
	.run = run_off,
};
