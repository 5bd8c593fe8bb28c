// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps of a search. Each is stored only once all of its reads have come. */

#include "tools/cli/args.h"
#include "tools/cli/progress.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"
#include "tools/cmd/search/file.h"

/* A step lists its hits if there are no more than this. */
#define FEW_HITS 20

static int store(struct cli *cli, struct search_file *file)
{
	const bool is_few = xplorer_search_get_hit_count(file->search) <= FEW_HITS;
	int err;

	progress_erase();
	err = search_file_write(cli, file);
	if (err)
		return err;

	return search_report(cli, file->search, is_few ? FEW_HITS : 0);
}

static int parse_start(struct cli *cli, struct range *range, unsigned int *size)
{
	static const struct choice sizes[] = { { "8", 1 }, { "16", 2 }, { "32", 4 }, { NULL, 0 } };
	int err;

	if (cli->arg_count == 1)
		return fail_usage(cli, NULL, "search start needs both ADDR and LEN, or neither");

	err = arg_choice(cli, "--bits", cli->options[OPTION_BITS], sizes, size);
	if (!err)
		err = arg_range(cli, XPLORER_SEARCH_MAX, range);
	if (!err && (range->address % *size || range->len % *size))
		return fail_usage(cli, "The console keeps its values aligned.",
				  "for %u bits, ADDR and LEN must be multiples of %u", 8 * *size,
				  *size);

	return err;
}

/* A range of no length leaves the choice to the library, which knows the console. */
static int run_start(struct cli *cli)
{
	struct range range = { 0 };
	struct search_file file;
	unsigned int size = 2;
	int err = parse_start(cli, &range, &size);

	if (err)
		return err;

	err = search_file_open(cli, SEARCH_TO_REPLACE, &file);
	if (!err)
		err = session_open(cli);
	if (!err)
		err = check_call(cli, xplorer_search_start(cli->xp, range.address, range.len, size,
							   &file.search));
	if (!err)
		err = store(cli, &file);
	search_file_close(&file);

	return err;
}

static int take_step(struct cli *cli, struct search_file *file, enum xplorer_search_test test,
		     uint32_t operand)
{
	int err;

	/* A search without hits is refused for that reason, also where no daemon runs. */
	if (xplorer_search_get_hit_count(file->search)) {
		err = session_open(cli);
		if (err)
			return err;
	}

	err = check_call(cli, xplorer_search_narrow(cli->xp, file->search, test, operand));
	if (err)
		return err;

	return store(cli, file);
}

/* The operand is the command's argument, if it has one; with @negate, its negative. */
static int narrow(struct cli *cli, enum xplorer_search_test test, bool negate)
{
	struct search_file file;
	uint32_t operand = 0;
	int err = search_file_open(cli, SEARCH_TO_CHANGE, &file);

	if (!err)
		err = search_arg_value(cli, file.search, arg_at(cli, 0), &operand);
	if (!err)
		err = take_step(cli, &file, test, negate ? -operand : operand);
	search_file_close(&file);

	return err;
}

static int run_equal(struct cli *cli)
{
	return narrow(cli, XPLORER_SEARCH_EQUAL, false);
}

static int run_changed(struct cli *cli)
{
	return narrow(cli, XPLORER_SEARCH_CHANGED, false);
}

static int run_unchanged(struct cli *cli)
{
	return narrow(cli, XPLORER_SEARCH_UNCHANGED, false);
}

static int run_greater(struct cli *cli)
{
	return narrow(cli, cli->arg_count ? XPLORER_SEARCH_GREATER : XPLORER_SEARCH_RISEN, false);
}

static int run_less(struct cli *cli)
{
	return narrow(cli, cli->arg_count ? XPLORER_SEARCH_LESS : XPLORER_SEARCH_FALLEN, false);
}

static int run_plus(struct cli *cli)
{
	return narrow(cli, XPLORER_SEARCH_DIFFERENCE, false);
}

static int run_minus(struct cli *cli)
{
	return narrow(cli, XPLORER_SEARCH_DIFFERENCE, true);
}

static int run_undo(struct cli *cli)
{
	struct search_file file;
	int err = search_file_open(cli, SEARCH_TO_CHANGE, &file);

	if (!err)
		err = check_call(cli, xplorer_search_undo(cli->xp, file.search));
	if (!err)
		err = store(cli, &file);
	search_file_close(&file);

	return err;
}

#define STEP_DETAILS                                                                        \
	"The game is frozen while the hits are read, if the cart can do that. Values are\n" \
	"unsigned, and are given in decimal, or in hex after 0x.\n"

#define STEP(word, arguments, least, most, what)    \
	static const struct command step_##word = { \
		.name = "search " #word,            \
		.args = (arguments),                \
		.min_args = (least),                \
		.max_args = (most),                 \
		.options = OPTION(SEARCH_FILE),     \
		.summary = (what),                  \
		.details = STEP_DETAILS,            \
		.run = run_##word,                  \
	}

STEP(equal, "VALUE", 1, 1, "keep the hits that are VALUE now");
STEP(changed, "", 0, 0, "keep those that changed since the last step");
STEP(unchanged, "", 0, 0, "keep those that did not change");
STEP(greater, "[VALUE]", 0, 1, "keep those that rose, or are greater than VALUE");
STEP(less, "[VALUE]", 0, 1, "keep those that fell, or are less than VALUE");
STEP(plus, "N", 1, 1, "keep those that rose by exactly N");
STEP(minus, "N", 1, 1, "keep those that fell by exactly N");

static const struct command start = {
	.name = "search start",
	.args = "[ADDR LEN]",
	.max_args = 2,
	.options = OPTION(SEARCH_FILE) | OPTION(BITS),
	.summary = "begin a new search, in place of the last",
	.details = "It reads the range, or else the game's RAM: from 80010000h on a PlayStation,\n"
		   "and from 06002000h on a Saturn. Every aligned place in it is a hit.\n",
	.run = run_start,
};

static const struct command undo = {
	.name = "search undo",
	.args = "",
	.options = OPTION(SEARCH_FILE),
	.summary = "take the last step back",
	.details = "The next step compares with the values of the step before it. The console is\n"
		   "not asked.\n",
	.run = run_undo,
};

static const struct command *const subcommands[] = {
	&start,	       &step_equal,  &step_changed, &step_unchanged, &step_greater,
	&step_less,    &step_plus,   &step_minus,   &undo,	     &search_ls,
	&search_watch, &search_code, NULL,
};

const struct command command_search = {
	.name = "search",
	.summary = "find where a game keeps a value",
	.details =
		"Start, let the value change in the game, say how it changed, and do that again\n"
		"until few hits are left. The search is stored between the commands.\n"
		"\n"
		"    xplorer search start\n"
		"    xplorer search equal 3\n"
		"    xplorer search minus 1\n"
		"    xplorer search code | xplorer cheat on -\n",
	.subcommands = subcommands,
};
