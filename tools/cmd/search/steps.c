// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps of a search. Each is stored only once all of its reads have come. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "tools/cli/args.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/search/file.h"
#include "tools/cmd/search/value.h"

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

	if (is_few)
		return search_report(cli, file->search, FEW_HITS);
	return search_report(cli, file->search, 0);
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

/* Opens the search, lets @narrow take the step, and stores the result. */
static int take_step(struct cli *cli, int (*narrow)(struct cli *cli, struct xplorer_search *search))
{
	struct search_file file;
	int err = search_file_open(cli, SEARCH_TO_CHANGE, &file);

	if (!err)
		err = narrow(cli, file.search);
	if (!err)
		err = store(cli, &file);
	search_file_close(&file);

	return err;
}

/* A search without hits is refused for that reason, also where no daemon runs. */
static int connect_for(struct cli *cli, const struct xplorer_search *search)
{
	if (!xplorer_search_get_hit_count(search))
		return 0;

	return session_open(cli);
}

static int keep(struct cli *cli, struct xplorer_search *search, enum xplorer_search_test test,
		uint32_t operand)
{
	const int err = connect_for(cli, search);

	if (err)
		return err;

	return check_call(cli, xplorer_search_narrow(cli->xp, search, test, operand));
}

static int keep_range(struct cli *cli, struct xplorer_search *search, enum xplorer_search_test test,
		      int64_t low, int64_t high)
{
	const int err = connect_for(cli, search);

	if (err)
		return err;

	return check_call(cli, xplorer_search_narrow_range(cli->xp, search, test, low, high));
}

static int narrow_changed(struct cli *cli, struct xplorer_search *search)
{
	return keep(cli, search, XPLORER_SEARCH_CHANGED, 0);
}

static int narrow_unchanged(struct cli *cli, struct xplorer_search *search)
{
	return keep(cli, search, XPLORER_SEARCH_UNCHANGED, 0);
}

static int keep_argument(struct cli *cli, struct xplorer_search *search,
			 enum xplorer_search_test test, bool negate)
{
	struct value_range range;
	const int err = value_parse_range(cli, search, cli->args[0], &range);

	if (err)
		return err;
	if (negate)
		return keep_range(cli, search, test, -range.high, -range.low);

	return keep_range(cli, search, test, range.low, range.high);
}

static int narrow_equal(struct cli *cli, struct xplorer_search *search)
{
	return keep_argument(cli, search, XPLORER_SEARCH_EQUAL, false);
}

static int narrow_plus(struct cli *cli, struct xplorer_search *search)
{
	return keep_argument(cli, search, XPLORER_SEARCH_DIFFERENCE, false);
}

static int narrow_minus(struct cli *cli, struct xplorer_search *search)
{
	return keep_argument(cli, search, XPLORER_SEARCH_DIFFERENCE, true);
}

/* With a minus before the value, even in -0, the comparison is signed. */
static int narrow_greater(struct cli *cli, struct xplorer_search *search)
{
	int64_t value;
	int err;

	if (!cli->arg_count)
		return keep(cli, search, XPLORER_SEARCH_RISEN, 0);

	err = value_parse(cli, search, cli->args[0], &value);
	if (err)
		return err;
	if (*cli->args[0] != '-')
		return keep(cli, search, XPLORER_SEARCH_GREATER, value);

	return keep_range(cli, search, XPLORER_SEARCH_EQUAL, value + 1,
			  value_limits(search).high / 2);
}

static int narrow_less(struct cli *cli, struct xplorer_search *search)
{
	const int64_t lowest = value_limits(search).low;
	int64_t value;
	int err;

	if (!cli->arg_count)
		return keep(cli, search, XPLORER_SEARCH_FALLEN, 0);

	err = value_parse(cli, search, cli->args[0], &value);
	if (err)
		return err;
	if (*cli->args[0] != '-')
		return keep(cli, search, XPLORER_SEARCH_LESS, value);
	/* Nothing is less than the lowest value, as no unsigned one is less than 0. */
	if (value == lowest)
		return keep(cli, search, XPLORER_SEARCH_LESS, 0);

	return keep_range(cli, search, XPLORER_SEARCH_EQUAL, lowest, value - 1);
}

/* Games keep what is not ASCII in Shift JIS. Returns whether all of @text has that form. */
static bool to_shift_jis(const char *text, char *bytes, size_t *len)
{
	iconv_t converter = iconv_open("CP932", "UTF-8");
	size_t left = strlen(text), room = left;
	char *in = (char *)text, *out = bytes;
	bool is_whole;

	if ((intptr_t)converter == -1)
		return false;

	is_whole = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
	iconv_close(converter);
	*len = out - bytes;

	return is_whole;
}

static int narrow_text(struct cli *cli, struct xplorer_search *search)
{
	char *bytes = strdup(cli->args[0]);
	size_t len = 0;
	int err;

	if (!bytes)
		return fail_no_memory(cli);

	if (to_shift_jis(cli->args[0], bytes, &len))
		err = connect_for(cli, search);
	else
		err = fail_usage(cli, "Give a part of it that is ASCII or Japanese.",
				 "'%s' has a character that Shift JIS lacks", cli->args[0]);
	if (!err)
		err = check_call(cli, xplorer_search_narrow_bytes(cli->xp, search, bytes, len));
	free(bytes);

	return err;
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

#define FROZEN_DETAILS "The game is frozen while the hits are read, if the cart can do that.\n"

#define NUMBER_DETAILS                                                                       \
	FROZEN_DETAILS                                                                       \
	"A value is decimal, or hex after 0x. A negative one makes the comparison signed.\n" \
	"equal, plus and minus also take a range: 10..20, -5..5.\n"

#define TEXT_DETAILS                                                                         \
	"Case matters, and what is not ASCII is sought in Shift JIS. As the first step it\n" \
	"looks at every address, and the search goes on with 8 bits.\n"

#define STEP(word, arguments, least, most, what, more) \
	static int run_##word(struct cli *cli)         \
	{                                              \
		return take_step(cli, narrow_##word);  \
	}                                              \
	static const struct command step_##word = {    \
		.name = "search " #word,               \
		.args = (arguments),                   \
		.min_args = (least),                   \
		.max_args = (most),                    \
		.options = OPTION(SEARCH_FILE),        \
		.summary = (what),                     \
		.details = (more),                     \
		.run = run_##word,                     \
	}

STEP(equal, "VALUE", 1, 1, "keep the hits that are VALUE now", NUMBER_DETAILS);
STEP(changed, "", 0, 0, "keep those that changed since the last step", FROZEN_DETAILS);
STEP(unchanged, "", 0, 0, "keep those that did not change", FROZEN_DETAILS);
STEP(greater, "[VALUE]", 0, 1, "keep those that rose, or are greater than VALUE", NUMBER_DETAILS);
STEP(less, "[VALUE]", 0, 1, "keep those that fell, or are less than VALUE", NUMBER_DETAILS);
STEP(plus, "N", 1, 1, "keep those that rose by exactly N", NUMBER_DETAILS);
STEP(minus, "N", 1, 1, "keep those that fell by exactly N", NUMBER_DETAILS);
STEP(text, "TEXT", 1, 1, "keep those at which TEXT begins", TEXT_DETAILS);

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
	&start,	      &step_equal, &step_changed, &step_unchanged, &step_greater, &step_less,
	&step_plus,   &step_minus, &step_text,	  &undo,	   &search_ls,	  &search_watch,
	&search_code, NULL,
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
