// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat on and active. */
#include <limits.h>
#include <stdlib.h>

#include "formats/cheat/run.h"
#include "tools/cli/printable.h"
#include "tools/cli/report.h"
#include "tools/cmd/cheat/active-list.h"

static int check_all(struct cli *cli, const struct selection *selection)
{
	if (selection->file && cli->arg_count == 1 && selection->count != 1 &&
	    !cli->options[OPTION_ALL])
		return fail_usage(cli, "Name those that you want, or give --all.",
				  "%s has %zu cheats", selection->file, selection->count);

	for (struct cheat *cheat = NULL; (cheat = selection_next(selection, cheat));) {
		struct format_error why;
		struct codes codes;
		int err = cheat_decode(cheat, selection->family, &codes, &why);

		if (err) {
			selection_fail(cli, selection, cheat, selection_error(err), &why);
			continue;
		}
		if (codes_check_runnable(&codes, &why))
			selection_fail(cli, selection, cheat, XPLORER_ERR_CHEAT_REFUSED, &why);
		codes_free(&codes);
	}

	return cli->failure.error;
}

static int report_on(struct cli *cli, int id)
{
	json_t *active, *cheat;
	int err = active_get(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		if (!err && active_id(cheat) == id)
			err = active_report(cli, "on ", cheat);
	json_decref(active);

	return err;
}

/* The daemon does not list a cheat that ran once, so its entry is made here. */
static int report_once(struct cli *cli, const struct selection *selection,
		       const struct cheat *cheat)
{
	struct format_error why;
	struct codes codes;
	json_t *applied;
	int err = cheat_decode(cheat, selection->family, &codes, &why);

	if (err)
		return selection_fail(cli, selection, cheat, selection_error(err), &why);

	applied = json_pack("{s:n, s:o, s:s, s:s, s:o}", "id", "name", text_json(cheat->name),
			    "family", family_name(codes.family), "engine", "once", "rows",
			    selection_json_rows(codes.rows.at, codes.rows.count));
	err = active_report(cli, "ran", applied);
	json_decref(applied);
	codes_free(&codes);
	return err;
}

static int turn_on(struct cli *cli, const struct selection *selection, const struct cheat *cheat)
{
	const bool once = cheat->once || cli->options[OPTION_ONCE];
	char *text = rows_format(&cheat->rows), name[ACTIVE_NAME_SIZE];
	struct format_error why;
	int id;

	if (!text)
		return fail_no_memory(cli);

	id = xplorer_cheat_on(cli->xp, active_name(selection, cheat, name), text,
			      (int)selection->family, once ? XPLORER_CHEAT_ONCE : 0);
	free(text);
	if (id < 0) {
		format_error_set(&why, xplorer_error_hint(cli->xp), "%s",
				 xplorer_error_message(cli->xp));
		return selection_fail(cli, selection, cheat, id, &why);
	}
	if (once)
		return report_once(cli, selection, cheat);

	return report_on(cli, id);
}

/* A Saturn's code can look like a GameShark's. On a Saturn, report it as the daemon reads it. */
static void settle_family(struct cli *cli, struct selection *selection)
{
	const struct machine *machine = machine_find(xplorer_get_console(cli->xp));

	if (selection->family == FAMILY_ANY && machine && machine->cheats == MACHINE_CHEATS_SATURN)
		selection->family = FAMILY_SATURN;
}

static int run_on(struct cli *cli)
{
	struct selection selection;
	int err = selection_open(cli, true, &selection);

	if (!err)
		err = check_all(cli, &selection);
	if (!err)
		err = active_begin(cli);
	if (!err)
		settle_family(cli, &selection);

	for (struct cheat *cheat = NULL; !err && (cheat = selection_next(&selection, cheat));)
		err = turn_on(cli, &selection, cheat);
	selection_close(&selection);

	return err;
}

static int run_active(struct cli *cli)
{
	json_t *active = NULL, *cheat;
	int err = active_begin(cli);

	if (!err)
		err = active_get(cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		if (!err)
			err = active_report(cli, "", cheat);
	if (!err && !cli->json && !json_array_size(active))
		puts("no cheat is on");
	json_decref(active);

	return err;
}

const struct command cheat_on = {
	.name = "cheat on",
	.args = SELECTION_ARGS,
	.min_args = 1,
	.max_args = INT_MAX,
	.options = SELECTION_OPTIONS | OPTION(ALL) | OPTION(CHEAT_NAME) | OPTION(ONCE),
	.summary = "turn cheats on in the running game",
	.details = SELECTION_HELP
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
