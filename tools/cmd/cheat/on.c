// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat on and active. */
#include <limits.h>
#include <stdlib.h>

#include "formats/cheat/run.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/cheat/active-list.h"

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
	int err = active_get(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		if (!err && active_id(cheat) == id)
			err = active_tell(cli, "on ", cheat);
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
	err = active_tell(cli, "ran", applied);
	json_decref(applied);
	codes_free(&codes);
	return err;
}

static int turn_on(struct cli *cli, const struct pick *pick, const struct cheat *cheat)
{
	const bool once = cheat->once || cli->options[OPTION_ONCE];
	char *text = rows_format(&cheat->rows), name[ACTIVE_NAME_SIZE];
	struct format_error why;
	int ret;

	if (!text)
		return fail_no_memory(cli);

	ret = xplorer_cheat_on(cli->xp, active_name(pick, cheat, name), text, (int)pick->family,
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
	int err = pick_open(cli, true, &pick) ?: check_all(cli, &pick) ?: active_begin(cli);

	for (struct cheat *cheat = NULL; !err && (cheat = pick_next(&pick, cheat));)
		err = turn_on(cli, &pick, cheat);
	pick_close(&pick);

	return err;
}

static int run_active(struct cli *cli)
{
	json_t *active = NULL, *cheat;
	int err = active_begin(cli) ?: active_get(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		err = err ?: active_tell(cli, "", cheat);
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

const struct command cheat_active = {
	.name = "cheat active",
	.args = "",
	.summary = "list the cheats that are on, and where each runs",
	.details =
		"A cheat runs in the cart's own engine if that has an exact equivalent and room.\n"
		"The daemon runs the others once a frame, for as long as the cable is in.\n",
	.run = run_active,
};
