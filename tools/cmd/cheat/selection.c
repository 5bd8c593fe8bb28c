// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/cheat/selection.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/input-file.h"
#include "tools/cli/number.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"

#define MAX_VALUES 64

/* How well a NAME fits. Only the best that any cheat reaches counts. */
enum fit {
	FIT_NONE,
	FIT_PART,
	FIT_NUMBER,
	FIT_WHOLE,
};

int arg_family(struct cli *cli, const char *name, const char *text, enum family *family)
{
	static const struct choice families[] = {
		{ "xplorer", FAMILY_XPLORER }, { "gameshark", FAMILY_GAMESHARK },
		{ "caetla", FAMILY_CAETLA },   { "duckstation", FAMILY_DUCKSTATION },
		{ "saturn", FAMILY_SATURN },   { NULL, 0 },
	};
	unsigned int value = *family;
	int err = arg_choice(cli, name, text, families, &value);

	*family = value;

	return err;
}

int pick_error(int err)
{
	if (err == -ENOMEM)
		return XPLORER_ERR_NO_MEMORY;

	return err == -ENOTUNIQ ? XPLORER_ERR_CHEAT_AMBIGUOUS : XPLORER_ERR_BAD_CHEAT;
}

size_t pick_number(const struct pick *pick, const struct cheat *cheat)
{
	return cheat - pick->list.at + 1;
}

struct cheat *pick_next(const struct pick *pick, const struct cheat *cheat)
{
	for (size_t i = cheat ? pick_number(pick, cheat) : 0; i < pick->list.count; i++)
		if (pick->chosen[i])
			return &pick->list.at[i];

	return NULL;
}

int pick_fail(struct cli *cli, const struct pick *pick, const struct cheat *cheat, int error,
	      const struct format_error *why)
{
	char message[CHEAT_NAME_MAX + sizeof(why->what) + 40];

	if (error == XPLORER_ERR_NO_MEMORY)
		return fail_no_memory(cli);

	if (*cheat->name)
		snprintf(message, sizeof(message), "\"%s\": %s", cheat->name, why->what);
	else if (pick->list.count > 1)
		snprintf(message, sizeof(message), "cheat %zu: %s", pick_number(pick, cheat),
			 why->what);
	else
		snprintf(message, sizeof(message), "%s", why->what);

	if (cli->failure.status)
		text_print_line(stderr, "xplorer: ", message);

	return fail(cli, error, why->next, "%s", message);
}

bool pick_has_rows(const struct cli *cli)
{
	char start[128] = "";

	if (!cli->arg_count || !access(cli->args[0], F_OK) || strpbrk(cli->args[0], "./"))
		return false;

	for (int i = 0; i < cli->arg_count; i++)
		snprintf(strchr(start, 0), sizeof(start) - strlen(start), "%s ", cli->args[i]);

	return rows_begin(start);
}

static int read_rows(struct cli *cli, struct pick *pick)
{
	struct cheat *cheat = calloc(1, sizeof(*cheat));
	struct format_error why;
	char *text = NULL;
	size_t len;
	FILE *joined = cheat ? open_memstream(&text, &len) : NULL;
	int err = -ENOMEM;

	pick->list = (struct cheat_list){ "text", .at = cheat, .count = cheat != NULL };
	if (!joined)
		return fail_no_memory(cli);

	for (int i = 0; i < cli->arg_count; i++)
		fprintf(joined, "%s ", cli->args[i]);
	cheat->max = UINT32_MAX;
	cheat->name = strdup(cli->options[OPTION_CHEAT_NAME] ?: "");
	if (!fclose(joined) && cheat->name)
		err = rows_parse(&cheat->rows, text, 0, NULL, &why);
	free(text);

	return err ? pick_fail(cli, pick, cheat, pick_error(err), &why) : 0;
}

static int read_file(struct cli *cli, struct pick *pick)
{
	struct format_error why;
	struct bytes file;
	int err;

	if (cli->options[OPTION_CHEAT_NAME])
		return fail_usage(cli, NULL, "--name is for codes on the command line");

	pick->file = input_name(cli->args[0]);
	err = input_read(cli, cli->args[0], CHEAT_LIST_MAX_SIZE, "Split the list.", &file);
	if (err)
		return err;

	err = cheat_list_parse(file.data, file.len, &pick->list, &why);
	free(file.data);
	if (err == -ENOMEM)
		return fail_no_memory(cli);

	return err ? fail(cli, XPLORER_ERR_BAD_FILE, why.next, "%s: %s", pick->file, why.what) : 0;
}

/* A NULL @name fits all. */
static enum fit fit(const struct cli *cli, const struct pick *pick, size_t index, const char *name)
{
	const struct cheat *cheat = &pick->list.at[index];
	const char *game = cli->options[OPTION_GAME];
	uint32_t number;

	if (game && !strcasestr(cheat->game ?: "", game))
		return FIT_NONE;
	if (!name || !strcasecmp(cheat->name, name))
		return FIT_WHOLE;
	if (!number_parse_count(name, &number))
		return number == index + 1 ? FIT_NUMBER : FIT_NONE;

	return strcasestr(cheat->name, name) ? FIT_PART : FIT_NONE;
}

static int choose(struct cli *cli, struct pick *pick, const char *name, bool strict)
{
	static const char hint[] = "`xplorer cheat ls FILE` shows the names, and their numbers.";
	enum fit best = FIT_PART;
	size_t matches = 0;

	for (size_t i = 0; i < pick->list.count; i++)
		if (fit(cli, pick, i, name) > best)
			best = fit(cli, pick, i, name);

	for (size_t i = 0; i < pick->list.count; i++) {
		if (fit(cli, pick, i, name) == best) {
			matches++;
			pick->count += !pick->chosen[i];
			pick->chosen[i] = true;
		}
	}

	if (!matches && (name || cli->options[OPTION_GAME]))
		return fail(cli, XPLORER_ERR_INVALID, hint, "%s has no %s \"%s\"", pick->file,
			    name ? "cheat" : "game", name ?: cli->options[OPTION_GAME]);
	if (matches > 1 && name && strict)
		return fail(cli, XPLORER_ERR_INVALID,
			    "Give its number, which `xplorer cheat ls FILE NAME` shows.",
			    "%zu cheats of %s match \"%s\"", matches, pick->file, name);

	return 0;
}

/* Returns how many there are, or an error. */
static int parse_values(struct cli *cli, const struct cheat *cheat, uint32_t values[MAX_VALUES])
{
	const char *text = cli->options[OPTION_VALUE];
	int count = 0;

	for (const struct cheat_option *option = cheat->options; option; option = option->next) {
		*values = option->value;
		if (!strcasecmp(option->name, text))
			return 1;
	}

	for (const char *at = text; count < MAX_VALUES; at += strcspn(at, ",") + 1) {
		char word[32];

		snprintf(word, sizeof(word), "%.*s", (int)strcspn(at, ","), at);
		if (number_parse_address(word, &values[count++]))
			break;
		if (!strchr(at, ','))
			return count;
	}

	return fail_usage(cli, "Give hex numbers with commas between, or the name of an option.",
			  "'%s' is no value for the blanks", text);
}

static int fill(struct cli *cli, const struct pick *pick, struct cheat *cheat)
{
	uint32_t values[MAX_VALUES] = { 0 };
	struct format_error why;
	int err, count = parse_values(cli, cheat, values);

	if (count < 0)
		return count;

	if (values[0] < cheat->min || values[0] > cheat->max)
		err = format_refuse(&why, "The value is hex.", "it takes %X to %X, not %X",
				    cheat->min, cheat->max, values[0]);
	else
		err = rows_fill(&cheat->rows, values, count, &why);

	return err ? pick_fail(cli, pick, cheat, XPLORER_ERR_BAD_CHEAT, &why) : 0;
}

static int fill_all(struct cli *cli, const struct pick *pick)
{
	bool any = false;
	int err = 0;

	for (struct cheat *cheat = NULL; !err && (cheat = pick_next(pick, cheat));) {
		any |= cheat->fault || rows_have_blanks(&cheat->rows);
		if (rows_have_blanks(&cheat->rows))
			err = fill(cli, pick, cheat);
	}

	return any ? err : fail_usage(cli, NULL, "--value has no blanks to fill");
}

int pick_open(struct cli *cli, bool strict, struct pick *pick)
{
	int err;

	*pick = (struct pick){ 0 };
	err = arg_family(cli, "--family", cli->options[OPTION_FAMILY], &pick->family);
	if (!err)
		err = pick_has_rows(cli) ? read_rows(cli, pick) : read_file(cli, pick);
	if (err)
		return err;

	pick->family = pick->family ?: pick->list.family;
	pick->chosen = calloc(pick->list.count + 1, sizeof(*pick->chosen));
	if (!pick->chosen)
		return fail_no_memory(cli);

	if (!pick->file)
		pick->count = pick->chosen[0] = true;
	else if (cli->arg_count == 1)
		err = choose(cli, pick, NULL, strict);
	for (int i = 1; !err && pick->file && i < cli->arg_count; i++)
		err = choose(cli, pick, cli->args[i], strict);

	return err || !cli->options[OPTION_VALUE] ? err : fill_all(cli, pick);
}

void pick_close(struct pick *pick)
{
	cheat_list_free(&pick->list);
	free(pick->chosen);
}

json_t *pick_json_rows(const struct row *rows, uint32_t count)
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

json_t *pick_json_cheat(const struct pick *pick, const struct cheat *cheat, int error,
			const struct format_error *why)
{
	return json_pack("{s:I, s:o, s:o, s:o, s:s?, s:o, s:o}", "number",
			 (json_int_t)pick_number(pick, cheat), "name", text_json(cheat->name),
			 "game", cheat->game ? text_json(cheat->game) : json_null(), "line",
			 cheat->line ? json_integer(cheat->line) : json_null(), "error",
			 error ? xplorer_error_name(error) : NULL, "message",
			 error ? text_json(why->what) : json_null(), "hint",
			 error ? text_json(why->next) : json_null());
}

json_t *pick_json_begin(struct cli *cli, const struct pick *pick)
{
	if (report_result(cli, json_pack("{s:s, s:[]}", "format", pick->list.format, "cheats")))
		return NULL;

	return json_object_get(cli->result, "cheats");
}
