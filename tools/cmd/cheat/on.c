// SPDX-License-Identifier: GPL-2.0-or-later
/* cheat on and active. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/cheat/active-list.h"
#include "tools/cmd/cheat/batch.h"

/* A cheat that was on before the command began. */
struct earlier {
	struct earlier *next;
	int id;
	enum xplorer_cheat_family family;
	char *name, *codes;
};

/* Turning on several cheats, all or none. */
struct change {
	struct cli *cli;
	const struct selection *selection;
	struct earlier *before;
	int last_id_before;
	bool lacks_memory;
};

static void remember(void *data, const struct xplorer_cheat *cheat)
{
	struct change *change = data;
	struct earlier **end = &change->before;
	struct earlier *copy = malloc(sizeof(*copy));

	change->last_id_before = cheat->id;
	if (!copy) {
		change->lacks_memory = true;
		return;
	}

	*copy = (struct earlier){ NULL, cheat->id, cheat->family, strdup(cheat->name),
				  strdup(cheat->codes) };
	if (!copy->name || !copy->codes)
		change->lacks_memory = true;

	while (*end)
		end = &(*end)->next;
	*end = copy;
}

static void forget(struct change *change)
{
	while (change->before) {
		struct earlier *cheat = change->before;

		change->before = cheat->next;
		free(cheat->name);
		free(cheat->codes);
		free(cheat);
	}
}

static bool has_id(const json_t *active, int id)
{
	const json_t *cheat;
	size_t i;

	json_array_foreach(active, i, cheat)
		if (active_id(cheat) == id)
			return true;

	return false;
}

/* Ends the new cheats, and brings back those that they replaced. The first failure stays. */
static void roll_back(struct change *change)
{
	struct cli *cli = change->cli;
	json_t *active, *cheat;
	int err;
	size_t i;

	/* After Ctrl-C the library would refuse these calls too. */
	xplorer_set_cancel_handler(cli->xp, NULL, NULL);
	err = active_get(cli, &active);
	json_array_foreach(active, i, cheat)
		if (!err && active_id(cheat) > change->last_id_before)
			err = xplorer_cheat_off(cli->xp, active_id(cheat));
	for (const struct earlier *old = change->before; err >= 0 && old; old = old->next)
		if (!has_id(active, old->id))
			err = xplorer_cheat_on(cli->xp, old->name, old->codes, old->family, 0);
	json_decref(active);

	if (err < 0)
		report_warning(cli, "`xplorer cheat active` lists them.",
			       "some of the cheats may be on all the same");
}

/* The daemon does not list a cheat that ran once, so its entry is made here. */
static int report_once(struct cli *cli, const struct cheat *cheat, const struct codes *codes)
{
	json_t *applied =
		json_pack("{s:n, s:o, s:s, s:s, s:o}", "id", "name", text_json(cheat->name),
			  "family", family_name(codes->family), "engine", "once", "rows",
			  selection_json_rows(codes->rows.at, codes->rows.count));
	const int err = active_report(cli, "ran", applied);

	json_decref(applied);

	return err;
}

static int send_cheat(struct change *change, const struct cheat *cheat, unsigned int flags)
{
	struct cli *cli = change->cli;
	char *text = rows_format(&cheat->rows), name[ACTIVE_NAME_SIZE];
	struct format_error why;
	int id;

	if (!text)
		return fail_no_memory(cli);

	id = xplorer_cheat_on(cli->xp, active_name(change->selection, cheat, name), text,
			      (int)cheat->family, flags);
	free(text);
	if (id >= 0)
		return 0;

	format_error_set(&why, xplorer_error_hint(cli->xp), "%s", xplorer_error_message(cli->xp));

	return selection_fail(cli, change->selection, cheat, id, &why);
}

/* With @once it sends only a cheat that runs once, and without only one that stays on. */
static int send_if(struct change *change, const struct cheat *cheat, bool once)
{
	struct cli *cli = change->cli;
	struct format_error why;
	struct codes codes;
	int err = cheat_decode(cheat, &codes, &why);

	if (err)
		return selection_fail(cli, change->selection, cheat, selection_error(err), &why);

	if (once == (cheat->once || cli->options[OPTION_ONCE] || codes_run_only_once(&codes))) {
		if (once)
			err = send_cheat(change, cheat, XPLORER_CHEAT_ONCE);
		else
			err = send_cheat(change, cheat, 0);
		if (!err && once)
			err = report_once(cli, cheat, &codes);
	}
	codes_free(&codes);

	return err;
}

static int send_all(struct change *change, bool once)
{
	int err = 0;

	for (struct cheat *cheat = NULL;
	     !err && (cheat = selection_next(change->selection, cheat));)
		err = send_if(change, cheat, once);

	return err;
}

static int report_new(const struct change *change)
{
	json_t *active, *cheat;
	int err = active_get(change->cli, &active);
	size_t i;

	json_array_foreach(active, i, cheat)
		if (!err && active_id(cheat) > change->last_id_before)
			err = active_report(change->cli, "on ", cheat);
	json_decref(active);

	return err;
}

/* What runs once cannot be taken back, so it comes last. */
static int apply(struct change *change)
{
	struct cli *cli = change->cli;
	int err = check_call(cli, xplorer_cheat_list(cli->xp, remember, change));

	if (!err && change->lacks_memory)
		err = fail_no_memory(cli);
	if (err)
		return err;

	err = send_all(change, false);
	if (!err)
		err = send_all(change, true);
	if (err && change->selection->count > 1)
		roll_back(change);
	if (err)
		return err;

	return report_new(change);
}

/* The cart runs no cheat in a frozen game, so one that is taken back has written nothing. */
static int apply_frozen(struct change *change)
{
	struct cli *cli = change->cli;
	int err;

	if (change->selection->count < 2)
		return apply(change);

	err = xplorer_freeze(cli->xp, 0);
	if (err == XPLORER_ERR_UNSUPPORTED)
		return apply(change);
	if (err)
		return check_call(cli, err);

	/* After a failure, the end of the session resumes the game. */
	err = apply(change);
	if (err)
		return err;

	return check_call(cli, xplorer_resume(cli->xp, 0));
}

/* The lock keeps other clients from adding cheats meanwhile, and the daemon from running any. */
static int turn_on(struct cli *cli, const struct selection *selection)
{
	struct change change = { cli, .selection = selection };
	int err = check_call(cli, xplorer_lock(cli->xp));

	if (!err)
		err = apply_frozen(&change);
	if (!err)
		err = check_call(cli, xplorer_unlock(cli->xp));
	forget(&change);

	return err;
}

/* A Saturn's code can look like a GameShark's. On a Saturn, read it as the daemon does. */
static void settle_family(struct cli *cli, struct selection *selection)
{
	const struct machine *machine = machine_find(xplorer_get_console(cli->xp));

	for (struct cheat *cheat = NULL; machine && (cheat = selection_next(selection, cheat));)
		if (cheat->family == FAMILY_ANY)
			cheat->family = family_of_machine(machine);
}

static int run_on(struct cli *cli)
{
	struct selection selection;
	int err = selection_open(cli, true, &selection);

	if (!err)
		err = batch_prepare(cli, &selection);
	if (!err)
		err = session_open(cli);
	if (!err) {
		settle_family(cli, &selection);
		err = turn_on(cli, &selection);
	}
	selection_close(&selection);

	return err;
}

static int run_active(struct cli *cli)
{
	json_t *active = NULL, *cheat;
	int err = active_begin(cli);
	size_t i;

	if (!err)
		err = active_get(cli, &active);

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
	"one with the same name. Either all go on, or none. --all leaves off what the\n"
	"list has off by default.\n"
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
