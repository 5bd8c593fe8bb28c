// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/cheat/selection.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/unicode.h"
#include "formats/wording.h"
#include "tools/cli/file/input-file.h"
#include "tools/cli/number.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"

#define MAX_VALUES 64

/* How well a NAME matches a cheat. Only the cheats that match best are selected. */
enum match {
	MATCH_NONE,
	MATCH_PART,
	MATCH_NUMBER,
	MATCH_WHOLE,
};

int arg_family(struct cli *cli, const char *name, const char *text, enum family *family)
{
	static const struct choice families[] = {
		{ "xplorer", FAMILY_XPLORER },	       { "gameshark", FAMILY_GAMESHARK },
		{ "caetla", FAMILY_CAETLA },	       { "duckstation", FAMILY_DUCKSTATION },
		{ "saturn", FAMILY_SATURN },	       { "xplorer64", FAMILY_XPLORER64 },
		{ "gameshark64", FAMILY_GAMESHARK64 }, { NULL, 0 },
	};
	unsigned int value = *family;
	int err = arg_choice(cli, name, text, families, &value);

	*family = value;

	return err;
}

int selection_error(int err)
{
	switch (err) {
	case 0:
		return 0;
	case -ENOMEM:
		return XPLORER_ERR_NO_MEMORY;
	case -ENOTUNIQ:
		return XPLORER_ERR_CHEAT_AMBIGUOUS;
	default:
		return XPLORER_ERR_BAD_CHEAT;
	}
}

bool selection_is_cancelled(struct cli *cli)
{
	if (!interrupt_requested())
		return false;

	report_forget_failure(cli);
	fail_cancelled(cli);

	return true;
}

size_t selection_number(const struct selection *selection, const struct cheat *cheat)
{
	return cheat - selection->list.at + 1;
}

struct cheat *selection_next(const struct selection *selection, const struct cheat *cheat)
{
	size_t first = 0;

	if (cheat)
		first = selection_number(selection, cheat);
	for (size_t i = first; i < selection->list.count; i++)
		if (selection->chosen[i])
			return &selection->list.at[i];

	return NULL;
}

int selection_fail(struct cli *cli, const struct selection *selection, const struct cheat *cheat,
		   int error, const struct format_error *why)
{
	char message[CHEAT_NAME_MAX + sizeof(why->what) + 40];

	if (error == XPLORER_ERR_NO_MEMORY)
		return fail_no_memory(cli);

	if (*cheat->name)
		snprintf(message, sizeof(message), "\"%s\": %s", cheat->name, why->what);
	else if (selection->list.count > 1)
		snprintf(message, sizeof(message), "cheat %zu: %s",
			 selection_number(selection, cheat), why->what);
	else
		snprintf(message, sizeof(message), "%s", why->what);

	if (cli->failure.status)
		text_print_line(stderr, "xplorer: ", message);

	return fail(cli, error, why->next, "%s", message);
}

bool selection_has_rows(const struct cli *cli)
{
	char start[128] = "";

	if (!cli->arg_count || !access(cli->args[0], F_OK) || strpbrk(cli->args[0], "./"))
		return false;

	for (int i = 0; i < cli->arg_count; i++)
		snprintf(strchr(start, 0), sizeof(start) - strlen(start), "%s ", cli->args[i]);
	unicode_make_plain(start);

	return rows_begin(start);
}

static int read_rows(struct cli *cli, struct selection *selection)
{
	const char *name = cli->options[OPTION_CHEAT_NAME];
	struct cheat *cheat = calloc(1, sizeof(*cheat));
	struct format_error why;
	char *text = NULL;
	size_t len;
	FILE *joined;
	int err = -ENOMEM;

	if (!cheat)
		return fail_no_memory(cli);
	selection->list = (struct cheat_list){ "text", .at = cheat, .count = 1 };

	joined = open_memstream(&text, &len);
	if (!joined)
		return fail_no_memory(cli);

	for (int i = 0; i < cli->arg_count; i++)
		fprintf(joined, "%s ", cli->args[i]);
	cheat->max = UINT32_MAX;
	cheat->name = strdup(text_or(name, ""));
	if (!fclose(joined) && cheat->name) {
		unicode_make_plain(text);
		err = rows_parse(&cheat->rows, text, 0, NULL, &why);
	}
	free(text);
	if (err)
		return selection_fail(cli, selection, cheat, selection_error(err), &why);

	return 0;
}

static void note_unread(const struct cli *cli, const struct selection *selection)
{
	const struct cheat_list *list = &selection->list;

	if (list->unread_count == 1)
		report_note(cli, "", "%s: line %u is no part of a cheat", selection->file,
			    list->first_unread);
	if (list->unread_count > 1)
		report_note(cli, "", "%s: %u lines are no part of a cheat; the first is line %u",
			    selection->file, list->unread_count, list->first_unread);
}

/* RetroArch keeps each console's lists in a folder, such as "Sega - Saturn" or "Beetle Saturn". */
static bool is_in_saturn_folder(const char *path)
{
	char *whole = realpath(path, NULL);
	const bool is_there = whole && strcasestr(basename(dirname(whole)), "saturn");

	free(whole);

	return is_there;
}

static int read_file(struct cli *cli, enum family family, struct selection *selection)
{
	struct cheat_hints hints = { interrupt_requested, .saturn = family == FAMILY_SATURN };
	struct format_error why;
	struct bytes file;
	int err;

	if (cli->options[OPTION_CHEAT_NAME])
		return fail_usage(cli, NULL, "--name is for codes on the command line");

	selection->file = input_name(cli->args[0]);
	err = input_read(cli, cli->args[0], CHEAT_LIST_MAX_SIZE, "Split the list.", &file);
	if (err)
		return err;

	if (family == FAMILY_ANY)
		hints.saturn = is_in_saturn_folder(cli->args[0]);
	err = cheat_list_parse(file.data, file.len, &hints, &selection->list, &why);
	free(file.data);
	if (selection_is_cancelled(cli))
		return XPLORER_ERR_CANCELLED;
	if (err == -ENOMEM)
		return fail_no_memory(cli);
	if (err)
		return fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s: %s", selection->file,
			    why.what);

	note_unread(cli, selection);

	return 0;
}

/* A game's whole name picks that game alone, and not its sequels too. */
static bool names_whole_game(const struct cli *cli, const struct cheat_list *list)
{
	const char *game = cli->options[OPTION_GAME];

	for (size_t i = 0; game && i < list->count; i++)
		if (list->at[i].game && !strcasecmp(list->at[i].game, game))
			return true;

	return false;
}

/* A NULL @name matches all. */
static enum match match(const struct cli *cli, const struct selection *selection, size_t index,
			const char *name)
{
	const struct cheat *cheat = &selection->list.at[index];
	const char *game = cli->options[OPTION_GAME];
	uint32_t number;

	if (game && !strcasestr(text_or(cheat->game, ""), game))
		return MATCH_NONE;
	if (selection->whole_game && strcasecmp(text_or(cheat->game, ""), game) != 0)
		return MATCH_NONE;
	if (!name || !strcasecmp(cheat->name, name))
		return MATCH_WHOLE;
	if (!number_parse_count(name, &number)) {
		if (number == index + 1)
			return MATCH_NUMBER;
		return MATCH_NONE;
	}

	if (strcasestr(cheat->name, name))
		return MATCH_PART;
	return MATCH_NONE;
}

static int choose(struct cli *cli, struct selection *selection, const char *name, bool strict)
{
	static const char hint[] = "`xplorer cheat ls FILE` shows the names, and their numbers.";
	enum match best = MATCH_PART;
	size_t matches = 0;

	for (size_t i = 0; i < selection->list.count; i++)
		if (match(cli, selection, i, name) > best)
			best = match(cli, selection, i, name);

	for (size_t i = 0; i < selection->list.count; i++) {
		if (match(cli, selection, i, name) == best) {
			matches++;
			if (!selection->chosen[i])
				selection->count++;
			selection->chosen[i] = true;
		}
	}

	if (!matches && name)
		return fail(cli, XPLORER_ERR_INVALID, hint, "%s has no cheat \"%s\"",
			    selection->file, name);
	if (!matches && cli->options[OPTION_GAME])
		return fail(cli, XPLORER_ERR_INVALID, hint, "%s has no game \"%s\"",
			    selection->file, cli->options[OPTION_GAME]);
	if (matches > 1 && name && strict)
		return fail(cli, XPLORER_ERR_INVALID,
			    "Give its number, which `xplorer cheat ls FILE NAME` shows.",
			    "%zu cheats of %s match \"%s\"", matches, selection->file, name);

	return 0;
}

static int parse_values(struct cli *cli, const struct cheat *cheat, uint32_t values[MAX_VALUES],
			size_t *count)
{
	const char *text = cli->options[OPTION_VALUE];

	for (const struct cheat_option *option = cheat->options; option; option = option->next) {
		if (!strcasecmp(option->name, text)) {
			values[0] = option->value;
			*count = 1;
			return 0;
		}
	}

	*count = 0;
	for (const char *at = text; *count < MAX_VALUES; at += strcspn(at, ",") + 1) {
		char word[NUMBER_TEXT_SIZE];
		const size_t len = strcspn(at, ",");

		snprintf(word, sizeof(word), "%.*s", (int)len, at);
		if (len >= sizeof(word) || number_parse_address(word, &values[*count]))
			break;
		++*count;
		if (!strchr(at, ','))
			return 0;
	}

	return fail_usage(cli, "Give hex numbers with commas between, or the name of an option.",
			  "'%s' is not a value for the blanks", text);
}

static int fill(struct cli *cli, const struct selection *selection, struct cheat *cheat)
{
	uint32_t values[MAX_VALUES] = { 0 };
	struct format_error why;
	size_t count;
	int err = parse_values(cli, cheat, values, &count);

	if (err)
		return err;

	if (values[0] < cheat->min || values[0] > cheat->max)
		err = format_refuse(&why, "The value is hex.", "it takes %X to %X, not %X",
				    cheat->min, cheat->max, values[0]);
	else
		err = rows_fill(&cheat->rows, values, count, &why);
	if (err)
		return selection_fail(cli, selection, cheat, XPLORER_ERR_BAD_CHEAT, &why);

	return 0;
}

static int fill_all(struct cli *cli, const struct selection *selection)
{
	bool any = false;
	int err = 0;

	for (struct cheat *cheat = NULL; !err && (cheat = selection_next(selection, cheat));) {
		any |= cheat->fault || rows_have_blanks(&cheat->rows);
		if (rows_have_blanks(&cheat->rows))
			err = fill(cli, selection, cheat);
	}

	if (any)
		return err;

	return fail_usage(cli, NULL, "--value has no blanks to fill");
}

static int by_name(const void *left, const void *right)
{
	const struct cheat *const *a = left, *const *b = right;

	return strcmp((*a)->name, (*b)->name);
}

static int find_shared_names(struct cli *cli, struct selection *selection)
{
	const struct cheat_list *list = &selection->list;
	const struct cheat **sorted = calloc(list->count + 1, sizeof(const struct cheat *));

	selection->shares_name = calloc(list->count + 1, sizeof(*selection->shares_name));
	if (!sorted || !selection->shares_name) {
		free((void *)sorted);
		return fail_no_memory(cli);
	}

	for (size_t i = 0; i < list->count; i++)
		sorted[i] = &list->at[i];
	qsort((void *)sorted, list->count, sizeof(const struct cheat *), by_name);
	for (size_t i = 1; i < list->count; i++) {
		if (!strcmp(sorted[i - 1]->name, sorted[i]->name)) {
			selection->shares_name[sorted[i - 1] - list->at] = true;
			selection->shares_name[sorted[i] - list->at] = true;
		}
	}
	free((void *)sorted);

	return 0;
}

static void force_family(struct cheat_list *list, enum family family)
{
	list->family = family;
	for (size_t i = 0; i < list->count; i++)
		list->at[i].family = family;
}

int selection_open(struct cli *cli, bool strict, struct selection *selection)
{
	enum family family = FAMILY_ANY;
	int err;

	*selection = (struct selection){ 0 };
	err = arg_family(cli, "--family", cli->options[OPTION_FAMILY], &family);
	if (err)
		return err;

	if (selection_has_rows(cli))
		err = read_rows(cli, selection);
	else
		err = read_file(cli, family, selection);
	if (!err && strict)
		err = find_shared_names(cli, selection);
	if (err)
		return err;

	if (family != FAMILY_ANY)
		force_family(&selection->list, family);
	selection->whole_game = names_whole_game(cli, &selection->list);
	selection->chosen = calloc(selection->list.count + 1, sizeof(*selection->chosen));
	if (!selection->chosen)
		return fail_no_memory(cli);

	if (!selection->file) {
		selection->chosen[0] = true;
		selection->count = 1;
	} else if (cli->arg_count == 1) {
		err = choose(cli, selection, NULL, strict);
	}
	for (int i = 1; !err && selection->file && i < cli->arg_count; i++)
		err = choose(cli, selection, cli->args[i], strict);

	if (err || !cli->options[OPTION_VALUE])
		return err;

	return fill_all(cli, selection);
}

void selection_close(struct selection *selection)
{
	cheat_list_free(&selection->list);
	free(selection->chosen);
	free(selection->shares_name);
}

json_t *selection_json_rows(const struct row *rows, uint32_t count)
{
	json_t *array = json_array();
	char text[ROW_TEXT_SIZE];

	for (uint32_t i = 0; i < count; i++) {
		if (json_array_append_new(array, json_string(row_format(&rows[i], text)))) {
			json_decref(array);
			return NULL;
		}
	}

	return array;
}

json_t *selection_json_cheat(const struct selection *selection, const struct cheat *cheat,
			     int error, const struct format_error *why)
{
	const char *error_name = NULL, *message = NULL, *hint = NULL;
	json_t *line = json_null();

	if (cheat->line)
		line = json_integer(cheat->line);
	if (error) {
		error_name = xplorer_error_name(error);
		message = why->what;
		hint = why->next;
	}

	return json_pack("{s:I, s:o, s:o, s:o, s:s?, s:o, s:o}", "number",
			 (json_int_t)selection_number(selection, cheat), "name",
			 text_json(cheat->name), "game", text_json_or_null(cheat->game), "line",
			 line, "error", error_name, "message", text_json_or_null(message), "hint",
			 text_json_or_null(hint));
}

json_t *selection_json_begin(struct cli *cli, const struct selection *selection)
{
	if (report_result(cli, json_pack("{s:s, s:I, s:[]}", "format", selection->list.format,
					 "unread_count", (json_int_t)selection->list.unread_count,
					 "cheats")))
		return NULL;

	return json_object_get(cli->result, "cheats");
}
