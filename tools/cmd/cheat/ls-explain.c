// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat ls and cheat explain. A cheat that is not understood is a result here, not a failure. */
#include <limits.h>
#include <string.h>

#include "formats/cheat/run.h"
#include "formats/wording.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cmd/cheat/selection.h"

/* What is known of one cheat. */
struct view {
	const struct selection *selection;
	const struct cheat *cheat;
	bool explain;

	int error; /* 0 if it is understood */
	bool runnable;
	struct format_error why; /* if it is not, or not runnable */
	struct codes codes;
};

static void examine(struct view *view)
{
	const int err = cheat_decode(view->cheat, &view->codes, &view->why);

	view->error = selection_error(err);
	view->runnable = !err && !codes_check_runnable(&view->codes, &view->why);
}

static json_t *describe_codes(const struct codes *codes)
{
	json_t *array = json_array();
	char words[CODE_WORDS_SIZE];

	for (const struct code *code = codes->at; code < codes->at + codes->count; code++)
		json_array_append_new(array,
				      json_pack("{s:o, s:s}", "rows",
						selection_json_rows(code->rows, code->row_count),
						"meaning", code_explain(code, words)));

	return array;
}

static json_t *describe_choices(const struct cheat *cheat)
{
	json_t *array = json_array();

	for (const struct cheat_option *option = cheat->options; option; option = option->next)
		json_array_append_new(array,
				      json_pack("{s:o, s:o}", "name", text_json(option->name),
						"hex", json_sprintf("%X", option->value)));

	return array;
}

static int error_of(const struct view *view)
{
	if (!view->error && !view->runnable)
		return XPLORER_ERR_CHEAT_REFUSED;

	return view->error;
}

/* NULL for a cheat that is not understood. */
static const char *family_of(const struct view *view)
{
	if (view->error)
		return NULL;
	return family_name(view->codes.family);
}

static json_t *describe(const struct view *view)
{
	const struct cheat *cheat = view->cheat;
	const struct rows *rows = &view->codes.rows;
	json_t *object = selection_json_cheat(view->selection, cheat, error_of(view), &view->why);
	int err;

	if (view->error)
		rows = &cheat->rows;

	err = json_object_update_new(
		object, json_pack("{s:s?, s:o, s:b, s:b, s:b, s:b}", "family", family_of(view),
				  "rows", selection_json_rows(rows->at, rows->count), "blanks",
				  rows_have_blanks(rows), "understood", !view->error, "runnable",
				  view->runnable, "off_by_default",
				  cheat_is_off_by_default(cheat, &view->codes)));
	if (!err && view->explain)
		err = json_object_update_new(
			object, json_pack("{s:o, s:o, s:b}", "codes", describe_codes(&view->codes),
					  "choices", describe_choices(cheat), "once", cheat->once));
	if (err) {
		json_decref(object);
		return NULL;
	}

	return object;
}

static void print_codes(const struct view *view)
{
	const struct cheat *cheat = view->cheat;
	char words[CODE_WORDS_SIZE], text[ROW_TEXT_SIZE];

	for (uint32_t i = 0; i < view->codes.count; i++) {
		const struct code *code = &view->codes.at[i];

		printf("      %s  %s\n", row_format(code->rows, text), code_explain(code, words));
		for (uint32_t row = 1; row < code->row_count; row++)
			printf("      %s\n", row_format(&code->rows[row], text));
	}

	if (cheat->once)
		puts("      It is applied once, not every frame.");
	if (cheat->max != UINT32_MAX)
		printf("      --value %X to %X\n", cheat->min, cheat->max);
	for (const struct cheat_option *option = cheat->options; option; option = option->next) {
		printf("      --value %-4X ", option->value);
		text_print_line(stdout, "", option->name);
	}
}

static void print(const struct view *view)
{
	const struct cheat *cheat = view->cheat;
	const bool blanks = rows_have_blanks(&cheat->rows);

	printf("%4zu  %-11s  ", selection_number(view->selection, cheat),
	       text_or(family_of(view), "?"));
	if (*cheat->name)
		text_print(stdout, cheat->name);
	else
		text_print(stdout, "(no name)");
	fputs(text_if(blanks, "  (has blanks)"), stdout);
	puts(text_if(cheat_is_off_by_default(cheat, &view->codes), "  (off by default)"));

	if (view->explain)
		print_codes(view);
	if (view->error || (view->explain && !view->runnable)) {
		if (view->error)
			text_print_line(stdout, "      ", view->why.what);
		else
			text_print_line(stdout, "      It cannot run as it is: ", view->why.what);
		if (view->explain || view->error == XPLORER_ERR_CHEAT_AMBIGUOUS)
			text_print_line(stdout, "      ", view->why.next);
	}
}

static int show_all(struct cli *cli, const struct selection *selection, bool explain)
{
	json_t *cheats = selection_json_begin(cli, selection);
	const char *game = "";
	size_t understood = 0;
	int err = 0;

	if (!cheats)
		return XPLORER_ERR_NO_MEMORY;

	for (struct cheat *cheat = NULL; !err && (cheat = selection_next(selection, cheat));) {
		struct view view = { selection, cheat, .explain = explain };

		if (selection_is_cancelled(cli))
			return XPLORER_ERR_CANCELLED;

		examine(&view);
		if (!view.error)
			understood++;
		if (view.error == XPLORER_ERR_NO_MEMORY ||
		    (cli->json && json_array_append_new(cheats, describe(&view)))) {
			err = fail_no_memory(cli);
		} else if (!cli->json) {
			if (cheat->game && strcmp(game, cheat->game) != 0) {
				game = cheat->game;
				text_print_line(stdout, "", game);
			}
			print(&view);
		}
		codes_free(&view.codes);
	}
	if (err)
		return err;

	if (!cli->json && !explain)
		printf("%zu of %zu cheat%s understood\n", understood, selection->count,
		       plural_s(selection->count));
	cli->negative = explain && understood < selection->count;

	return report_field(cli, "understood_count", json_integer(understood));
}

static int show(struct cli *cli)
{
	struct selection selection;
	int err = selection_open(cli, false, &selection);

	if (!err)
		err = show_all(cli, &selection, cli->command == &cheat_explain);
	selection_close(&selection);

	return err;
}

const struct command cheat_ls = {
	.name = "cheat ls",
	.args = "FILE [NAME]...",
	.min_args = 1,
	.max_args = INT_MAX,
	.options = OPTION(FAMILY) | OPTION(GAME),
	.summary = "list the cheats of a file",
	.details = "Each line has a cheat's number, its family and its name. A cheat that is not\n"
		   "understood has the reason below it. With NAME, only those that match show.\n"
		   "\n"
		   "    xplorer cheat ls firmware.fcd --game tekken\n",
	.run = show,
};

const struct command cheat_explain = {
	.name = "cheat explain",
	.args = SELECTION_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = SELECTION_OPTIONS,
	.summary = "say in plain words what each code does",
	.details = SELECTION_HELP
	"The rows are shown decrypted. The status is 1 if a cheat is not understood.\n"
	"\n"
	"    xplorer cheat explain D00A4C00 0001 800A4C52 0063\n",
	.run = show,
};
