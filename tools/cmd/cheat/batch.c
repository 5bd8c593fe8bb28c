// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/cheat/batch.h"

#include <string.h>

#include "formats/cheat/run.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"

struct batch {
	struct cli *cli;
	struct selection *selection;
	bool takes_all;
	struct rows masters; /* of the cheats that are nothing else */
};

/* A database needs a row in each entry, so its headings have one that the cart ignores. */
static bool is_filler(const struct codes *codes)
{
	for (uint32_t i = 0; i < codes->count; i++)
		if (codes->at[i].kind != CODE_NOTHING)
			return false;

	return codes->family == FAMILY_XPLORER;
}

static bool is_master(const struct codes *codes)
{
	return codes->family == FAMILY_XPLORER && codes->count == 1 && codes->at->kind == CODE_GATE;
}

static void deselect(struct selection *selection, const struct cheat *cheat)
{
	selection->chosen[selection_number(selection, cheat) - 1] = false;
	selection->count--;
}

static int leave_off(struct batch *b, const struct cheat *cheat, const char *why)
{
	deselect(b->selection, cheat);
	report_note(b->cli, "", "\"%s\" stays off: %s", cheat->name, why);
	return report_member(b->cli, "left_off",
			     json_pack("{s:I, s:o, s:o}", "number",
				       (json_int_t)selection_number(b->selection, cheat), "name",
				       text_json(cheat->name), "reason", text_json(why)));
}

/* A user can correct a text, but not a firmware's database, so there --all goes on. */
static int refuse(struct batch *b, const struct cheat *cheat, int error,
		  const struct format_error *why)
{
	const bool is_firmware = !strcmp(b->selection->list.format, CHEAT_FORMAT_FIRMWARE);
	const bool is_heading = !cheat->rows.count && !cheat->fault;

	if (b->takes_all && error != XPLORER_ERR_NO_MEMORY && (is_firmware || is_heading))
		return leave_off(b, cheat, why->what);

	return selection_fail(b->cli, b->selection, cheat, error, why);
}

static int sort_decoded(struct batch *b, struct cheat *cheat, const struct codes *codes)
{
	struct format_error why;

	if (b->takes_all && cheat_is_off_by_default(cheat, codes))
		return leave_off(b, cheat, "it is off by default");
	if (b->takes_all && is_filler(codes))
		return leave_off(b, cheat, "its codes do nothing");

	if (is_master(codes) && b->selection->count > 1) {
		deselect(b->selection, cheat);
		if (rows_add(&b->masters, codes->rows.at, &why))
			return fail_no_memory(b->cli);
		return 0;
	}
	if (codes_check_runnable(codes, &why))
		return refuse(b, cheat, XPLORER_ERR_CHEAT_REFUSED, &why);

	return 0;
}

static int sort_cheat(struct batch *b, struct cheat *cheat)
{
	struct format_error why;
	struct codes codes;
	int err;

	if (b->takes_all && cheat->off_by_default)
		return leave_off(b, cheat, "it is off by default");

	err = cheat_decode(cheat, &codes, &why);
	if (err)
		return refuse(b, cheat, selection_error(err), &why);

	err = sort_decoded(b, cheat, &codes);
	codes_free(&codes);

	return err;
}

/* Fills the empty @rows with the master codes, and then with the cheat as an Xplorer's codes. */
static int join_masters(const struct batch *b, const struct cheat *cheat, struct rows *rows,
			struct format_error *why)
{
	struct codes codes;
	int err = cheat_decode(cheat, &codes, why);

	if (err)
		return err;

	err = rows_copy(rows, &b->masters);
	if (!err)
		err = codes_encode(&codes, FAMILY_XPLORER, rows, why);
	codes_free(&codes);

	return err;
}

/* On a cart a master code guards every cheat that is on. */
static int guard(struct batch *b, struct cheat *cheat)
{
	struct format_error why;
	struct rows rows = { 0 };
	const int err = join_masters(b, cheat, &rows, &why);

	if (err) {
		rows_free(&rows);
		return selection_fail(b->cli, b->selection, cheat, selection_error(err), &why);
	}

	rows_free(&cheat->rows);
	cheat->rows = rows;
	cheat->family = FAMILY_XPLORER;

	return 0;
}

static int check_one_game(struct cli *cli, const struct selection *selection)
{
	const struct cheat *first = selection_next(selection, NULL);

	for (const struct cheat *cheat = first; cheat; cheat = selection_next(selection, cheat))
		if (first->game && cheat->game && strcmp(first->game, cheat->game) != 0)
			return fail(cli, XPLORER_ERR_INVALID, "Give --game a game's whole name.",
				    "the cheats are for several games, such as \"%s\" and \"%s\"",
				    first->game, cheat->game);

	return 0;
}

static int check_choice(const struct batch *b)
{
	const struct selection *selection = b->selection;

	if (selection->file && b->cli->arg_count == 1 && selection->count != 1 && !b->takes_all)
		return fail_usage(b->cli, "Name those that you want, or give --all.",
				  "%s has %zu cheats", selection->file, selection->count);
	if (b->takes_all)
		return check_one_game(b->cli, selection);

	return 0;
}

int batch_prepare(struct cli *cli, struct selection *selection)
{
	const bool is_unnamed = selection->file && cli->arg_count == 1;
	struct batch b = { cli, selection, .takes_all = is_unnamed && cli->options[OPTION_ALL] };
	const bool had_cheats = selection->count > 0;
	struct cheat *cheat = NULL;
	int err = check_choice(&b);

	if (!err)
		err = report_result(cli, json_pack("{s:[], s:[]}", "cheats", "left_off"));
	if (err)
		return err;

	/* Each cheat that fails is named, and the first failure is kept. */
	while (!selection_is_cancelled(cli) && (cheat = selection_next(selection, cheat)))
		sort_cheat(&b, cheat);
	for (cheat = NULL;
	     !cli->failure.error && b.masters.count && (cheat = selection_next(selection, cheat));)
		guard(&b, cheat);
	rows_free(&b.masters);

	if (!cli->failure.error && had_cheats && !selection->count)
		return fail(cli, XPLORER_ERR_INVALID, "Name those that you want.",
			    "no cheat of %s is left to turn on", selection->file);

	return cli->failure.error;
}
