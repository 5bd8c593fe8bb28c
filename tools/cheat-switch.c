// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat on, off and active. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "formats/cheat/run.h"
#include "tools/cheat-pick.h"
#include "tools/number.h"
#include "tools/report.h"
#include "tools/session.h"
#include "tools/text.h"

#define NAME_SIZE (XPLORER_CHEAT_NAME_MAX + 1)

static json_t *split_rows(const char *text)
{
	json_t *rows = json_array();

	for (size_t len; (len = strcspn(text, "\n")); text += len + !!text[len])
		json_array_append_new(rows, json_stringn(text, len));

	return rows;
}

static void collect(void *data, const struct xplorer_cheat *cheat)
{
	json_array_append_new(
		data,
		json_pack("{s:i, s:o, s:s, s:s, s:o}", "id", cheat->id, "name",
			  text_json(cheat->name), "family",
			  (int)cheat->family < FAMILY_COUNT ? family_name((int)cheat->family) : "?",
			  "engine", cheat->engine == XPLORER_ENGINE_CART ? "cart" : "daemon",
			  "rows", split_rows(cheat->codes)));
}

/* The caller releases *@active in any case. */
static int get_active(struct cli *cli, json_t **active)
{
	*active = json_array();

	return *active ? check_call(cli, xplorer_cheat_list(cli->xp, collect, *active))
		       : fail_no_memory(cli);
}

static int id_of(const json_t *cheat)
{
	return json_integer_value(json_object_get(cheat, "id"));
}

static const char *text_of(const json_t *cheat, const char *key)
{
	return json_string_value(json_object_get(cheat, key)) ?: "";
}

/* One without a name shows its rows. */
static void print_cheat(const char *prefix, const json_t *cheat)
{
	const json_t *row;
	size_t i;

	printf("%s%4d  %-6s  ", prefix, id_of(cheat), text_of(cheat, "engine"));
	text_print(stdout, text_of(cheat, "name"));
	json_array_foreach(json_object_get(cheat, "rows"), i, row) {
		if (!*text_of(cheat, "name")) {
			fputs(i ? ", " : "", stdout);
			text_print(stdout, json_string_value(row));
		}
	}
	putchar('\n');
}

/* Adds it to the result. */
static int tell(struct cli *cli, const char *prefix, json_t *cheat)
{
	if (!cli->json)
		print_cheat(prefix, cheat);

	return report_member(cli, "cheats", json_incref(cheat));
}

static int begin(struct cli *cli)
{
	return session_open(cli) ?: report_result(cli, json_pack("{s:[]}", "cheats"));
}

/* The daemon tells cheats apart by name, so namesakes in a list get their numbers. */
static const char *own_name(const struct pick *pick, const struct cheat *cheat,
			    char name[NAME_SIZE])
{
	for (size_t i = 0; *cheat->name && i < pick->list.count; i++) {
		if (&pick->list.at[i] != cheat && !strcmp(pick->list.at[i].name, cheat->name)) {
			snprintf(name, NAME_SIZE, "%.240s #%zu", cheat->name,
				 pick_number(pick, cheat));
			return name;
		}
	}

	return cheat->name;
}

static int check_all(struct cli *cli, const struct pick *pick)
{
	if (pick->file && cli->arg_count == 1 && pick->count != 1 && !cli->options[OPTION_ALL])
		return fail_usage(cli, "Name those that you want, or give --all.",
				  "%s has %zu cheats", pick->file, pick->count);

	for (struct cheat *cheat = NULL; (cheat = pick_next(pick, cheat));) {
		struct format_error why;
		struct codes codes;
		int err = cheat_decode(cheat, pick->family, &codes, &why);

		if (err) {
			pick_fail(cli, pick, cheat, pick_error(err), &why);
			continue;
		}
		if (codes_check_runnable(&codes, &why))
			pick_fail(cli, pick, cheat, XPLORER_ERR_CHEAT_REFUSED, &why);
		codes_free(&codes);
	}

	return cli->failure.error;
}

static int tell_on(struct cli *cli, int id)
{
	json_t *active, *cheat;
	int err = get_active(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		if (!err && id_of(cheat) == id)
			err = tell(cli, "on ", cheat);
	json_decref(active);

	return err;
}

/* As the daemon would list it, had it kept it. */
static int tell_once(struct cli *cli, const struct pick *pick, const struct cheat *cheat)
{
	struct format_error why;
	struct codes codes;
	json_t *applied;
	int err = cheat_decode(cheat, pick->family, &codes, &why);

	if (err)
		return pick_fail(cli, pick, cheat, pick_error(err), &why);

	applied = json_pack("{s:n, s:o, s:s, s:s, s:o}", "id", "name", text_json(cheat->name),
			    "family", family_name(codes.family), "engine", "once", "rows",
			    pick_json_rows(codes.rows.at, codes.rows.count));
	err = tell(cli, "ran", applied);
	json_decref(applied);
	codes_free(&codes);
	return err;
}

static int turn_on(struct cli *cli, const struct pick *pick, const struct cheat *cheat)
{
	const bool once = cheat->once || cli->options[OPTION_ONCE];
	char *text = rows_format(&cheat->rows), name[NAME_SIZE];
	struct format_error why;
	int ret;

	if (!text)
		return fail_no_memory(cli);

	ret = xplorer_cheat_on(cli->xp, own_name(pick, cheat, name), text, (int)pick->family,
			       once ? XPLORER_CHEAT_ONCE : 0);
	if (ret < 0) {
		format_error_set(&why, xplorer_error_hint(cli->xp), "%s",
				 xplorer_error_message(cli->xp));
		ret = pick_fail(cli, pick, cheat, ret, &why);
	} else if (once) {
		ret = tell_once(cli, pick, cheat);
	} else {
		ret = tell_on(cli, ret);
	}
	free(text);

	return ret;
}

static int run_on(struct cli *cli)
{
	struct pick pick;
	int err = pick_open(cli, true, &pick) ?: check_all(cli, &pick) ?: begin(cli);

	for (struct cheat *cheat = NULL; !err && (cheat = pick_next(&pick, cheat));)
		err = turn_on(cli, &pick, cheat);
	pick_close(&pick);

	return err;
}

/* Copies the cheats of @active that have this name and these rows, where given, to @doomed. */
static size_t doom(json_t *active, const char *name, const json_t *rows, json_t *doomed)
{
	size_t i, count = 0;
	json_t *cheat;

	json_array_foreach(active, i, cheat)
		if ((!name || !strcasecmp(text_of(cheat, "name"), name)) &&
		    (!rows || json_equal(rows, json_object_get(cheat, "rows"))))
			count += !json_array_set(doomed, i, cheat);

	return count;
}

static int not_on(struct cli *cli, const char *name)
{
	return fail(cli, XPLORER_ERR_INVALID,
		    "`xplorer cheat active` lists those that are. A reset ends them all.",
		    "\"%s\" is not on", name);
}

/* By its whole name, its id, or a part of the name that only it has. */
static int doom_by_word(struct cli *cli, json_t *active, const char *word, json_t *doomed)
{
	size_t i, count = 0;
	json_t *cheat;
	uint32_t id;

	if (*word && doom(active, word, NULL, doomed))
		return 0;

	json_array_foreach(active, i, cheat)
		if (number_parse_count(word, &id)
			    ? *word && strcasestr(text_of(cheat, "name"), word)
			    : id == (uint32_t)id_of(cheat))
			count += !json_array_set(doomed, i, cheat);
	if (count > 1)
		return fail(cli, XPLORER_ERR_INVALID,
			    "Give its number, which `xplorer cheat active` shows.",
			    "%zu cheats that are on match \"%s\"", count, word);

	return count ? 0 : not_on(cli, word);
}

static int doom_by_rows(struct cli *cli, json_t *active, const struct pick *pick,
			const struct cheat *cheat, json_t *doomed)
{
	static const enum family families[] = { FAMILY_XPLORER, FAMILY_GAMESHARK };
	char text[ROW_TEXT_SIZE];
	struct format_error why;
	struct codes codes;
	json_t *rows;
	size_t count;
	int err = cheat_decode(cheat, pick->family, &codes, &why);

	for (size_t i = 0; err == -ENOTUNIQ && i < ARRAY_SIZE(families); i++)
		err = cheat_decode(cheat, families[i], &codes, &why);
	if (err)
		return pick_fail(cli, pick, cheat, pick_error(err), &why);

	rows = pick_json_rows(codes.rows.at, codes.rows.count);
	codes_free(&codes);
	if (!rows)
		return fail_no_memory(cli);
	count = doom(active, NULL, rows, doomed);
	json_decref(rows);

	return count ? 0 : not_on(cli, row_format(cheat->rows.at, text));
}

/* The same arguments that turned them on. Of a whole list, any may be off. */
static int doom_picked(struct cli *cli, json_t *active, const struct pick *pick, json_t *doomed)
{
	char name[NAME_SIZE];
	int err = 0;

	for (struct cheat *cheat = NULL; !err && (cheat = pick_next(pick, cheat));) {
		if (!*cheat->name)
			err = doom_by_rows(cli, active, pick, cheat, doomed);
		else if (!doom(active, own_name(pick, cheat, name), NULL, doomed) &&
			 cli->arg_count > 1)
			err = not_on(cli, cheat->name);
	}

	return err;
}

static int turn_off(struct cli *cli, const struct pick *pick)
{
	json_t *active, *doomed = json_array(), *cheat;
	int err = get_active(cli, &active);
	size_t i;

	/* It has a null for each cheat that stays on. */
	json_array_foreach(active, i, cheat)
		json_array_append(doomed, cli->arg_count ? json_null() : cheat);

	if (!err && pick->chosen)
		err = doom_picked(cli, active, pick, doomed);
	for (int arg = 0; !err && !pick->chosen && arg < cli->arg_count; arg++)
		err = doom_by_word(cli, active, cli->args[arg], doomed);

	json_array_foreach(doomed, i, cheat)
		if (!err && !json_is_null(cheat))
			err = check_call(cli, xplorer_cheat_off(cli->xp, id_of(cheat)))
				      ?: tell(cli, "off", cheat);
	json_decref(doomed);
	json_decref(active);

	return err;
}

static int run_off(struct cli *cli)
{
	struct pick pick = { 0 };
	int err = 0;

	if (!cli->arg_count && !cli->options[OPTION_ALL])
		return fail_usage(cli, NULL, "cheat off needs a cheat, or --all");

	if (pick_has_rows(cli) ||
	    (cli->arg_count && (!strcmp(cli->args[0], "-") || !access(cli->args[0], F_OK))))
		err = pick_open(cli, true, &pick);
	err = err ?: begin(cli) ?: turn_off(cli, &pick);
	pick_close(&pick);

	return err;
}

static int run_active(struct cli *cli)
{
	json_t *active = NULL, *cheat;
	int err = begin(cli) ?: get_active(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		err = err ?: tell(cli, "", cheat);
	if (!err && !cli->json && !json_array_size(active))
		puts("no cheat is on");
	json_decref(active);

	return err;
}

const struct command cheat_on = {
	.name = "cheat on",
	.args = PICK_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = PICK_OPTIONS | OPTION(ALL) | OPTION(CHEAT_NAME) | OPTION(ONCE),
	.summary = "turn cheats on in the running game",
	.details = PICK_HELP
	"They stay on until `cheat off`, a reset or a `run`. A cheat takes the place of\n"
	"one with the same name. All are checked before the first is turned on.\n"
	"\n"
	"    xplorer cheat on 800A4C52 0063 --name lives\n"
	"    xplorer cheat on game.cht 'Infinite health' 12\n"
	"    xplorer cheat on game.cht weapon --value 0A\n",
	.run = run_on,
};

const struct command cheat_off = {
	.name = "cheat off",
	.args = PICK_ARGS "|NAME...",
	.max_args = INT_MAX,
	.options = OPTION(FAMILY) | OPTION(GAME) | OPTION(ALL),
	.summary = "turn cheats off",
	.details = PICK_HELP
	"A NAME alone is that of a cheat that is on, a part of it, or its number in\n"
	"`cheat active`. What the cheat wrote stays in memory.\n"
	"\n"
	"    xplorer cheat off lives\n"
	"    xplorer cheat off --all\n",
	.run = run_off,
};

const struct command cheat_active = {
	.name = "cheat active",
	.args = "",
	.summary = "list the cheats that are on, and where each runs",
	.details =
		"A cheat runs in the cart's own engine if that has an exact equivalent and room.\n"
		"The daemon runs the others once a frame, for as long as the cable is in.\n",
	.run = run_active,
};
