// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps of a search. Each is stored only once all of its reads have come. */
#include <stdlib.h>
#include <string.h>

#include "tools/cli/args.h"
#include "tools/cli/progress.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"
#include "tools/cmd/search/file.h"

/* The RAM above the BIOS's. */
#define GAME_RAM     0x80010000
#define GAME_RAM_LEN 0x1f0000

/* A step shows its hits once they are so few. */
#define FEW_HITS 20

static int store(struct cli *cli, struct search_file *file)
{
	const struct search *search = &file->search;

	progress_erase();

	return search_file_write(cli, file)
		       ?: search_report(cli, search, search->hit_count <= FEW_HITS ? FEW_HITS : 0);
}

static int parse_start(struct cli *cli, struct range *range, unsigned int *size)
{
	static const struct choice sizes[] = { { "8", 1 }, { "16", 2 }, { "32", 4 }, { NULL, 0 } };
	int err;

	if (cli->arg_count == 1)
		return fail_usage(cli, NULL, "search start needs both ADDR and LEN, or neither");

	err = arg_choice(cli, "--bits", cli->options[OPTION_BITS], sizes, size)
		      ?: arg_range(cli, SEARCH_MAX_LEN, range);
	if (!err && (range->address % *size || range->len % *size))
		return fail_usage(cli, "The console keeps its values aligned.",
				  "for %u bits, ADDR and LEN must be multiples of %u", 8 * *size,
				  *size);

	return err;
}

/* One transfer, for which the console stands still. */
static int run_start(struct cli *cli)
{
	struct range range = { GAME_RAM, GAME_RAM_LEN };
	struct search_file file;
	unsigned int size = 2;
	int err = parse_start(cli, &range, &size);

	if (err)
		return err;

	err = search_file_open(cli, SEARCH_TO_REPLACE, &file);
	if (!err && search_begin(&file.search, size, range.address, range.len))
		err = fail_no_memory(cli);
	err = err ?: session_open(cli);
	if (!err)
		err = check_call(
			cli, xplorer_read(cli->xp, range.address, file.search.image, range.len, 0));
	err = err ?: store(cli, &file);
	search_file_close(&file);

	return err;
}

/* The lock keeps others from writing in between. After an error both end with the connection. */
static int read_hits(struct cli *cli, const struct search *search, uint8_t *fresh)
{
	const bool helper = cli->method != XPLORER_METHOD_STOCK;
	struct xplorer *xp = cli->xp;
	int err = xplorer_lock(xp) ?: xplorer_freeze(xp, 0);

	for (uint32_t next = 0; !err && next < search->hit_count;) {
		const struct search_span span = search_next_span(search, &next, helper);

		/* Starting the helper for each few bytes would take far longer than they do. */
		if (helper)
			err = xplorer_set_method(xp,
						 span.sparse ? cli->method : XPLORER_METHOD_AUTO);
		err = err
			      ?: xplorer_read(xp, search->address + span.offset,
					      fresh + span.offset, span.len,
					      span.sparse ? XPLORER_READ_CHANGED : 0);
	}

	return check_call(cli, err ?: xplorer_resume(xp, 0) ?: xplorer_unlock(xp));
}

static int take_step(struct cli *cli, struct search_file *file, enum search_test test,
		     uint32_t operand)
{
	struct search *search = &file->search;
	struct format_error why;
	uint8_t *fresh;
	int err;

	if (!search->hit_count)
		return fail(cli, XPLORER_ERR_INVALID,
			    "`xplorer search undo` takes the last step back.",
			    "the search has no hits left");

	fresh = malloc(search->len);
	if (!fresh)
		return fail_no_memory(cli);

	memcpy(fresh, search->image, search->len);
	err = session_open(cli) ?: read_hits(cli, search, fresh);
	if (!err)
		err = search_check(cli, file, search_narrow(search, fresh, test, operand, &why),
				   &why);
	free(fresh);

	return err ?: store(cli, file);
}

/* The test is @alone without an argument, and else @with it, times @sign. */
static int narrow(struct cli *cli, enum search_test alone, enum search_test with, int sign)
{
	struct search_file file;
	uint32_t operand = 0;
	int err = search_file_open(cli, SEARCH_TO_CHANGE, &file);

	err = err ?: search_arg_value(cli, &file.search, arg_at(cli, 0), &operand);
	err = err ?: take_step(cli, &file, cli->arg_count ? with : alone, operand * sign);
	search_file_close(&file);

	return err;
}

static int run_undo(struct cli *cli)
{
	struct search_file file;
	struct format_error why;
	int err = search_file_open(cli, SEARCH_TO_CHANGE, &file);

	if (!err && search_undo(&file.search, &why))
		err = fail(cli, XPLORER_ERR_INVALID, why.next, "%s", why.what);
	err = err ?: store(cli, &file);
	search_file_close(&file);

	return err;
}

#define STEP(word, arguments, least, most, alone, with, sign, what)                                \
	static int run_##word(struct cli *cli)                                                     \
	{                                                                                          \
		return narrow(cli, alone, with, sign);                                             \
	}                                                                                          \
	static const struct command step_##word = {                                                \
		.name = "search " #word,                                                           \
		.args = (arguments),                                                               \
		.min_args = (least),                                                               \
		.max_args = (most),                                                                \
		.options = OPTION(SEARCH_FILE),                                                    \
		.summary = (what),                                                                 \
		.details =                                                                         \
			"The console stands still while the hits are read. Values are unsigned,\n" \
			"and are given in decimal, or in hex after 0x.\n",                         \
		.run = run_##word,                                                                 \
	}

STEP(equal, "VALUE", 1, 1, SEARCH_EQUAL, SEARCH_EQUAL, 1, "keep the hits that are VALUE now");
STEP(changed, "", 0, 0, SEARCH_CHANGED, SEARCH_CHANGED, 1,
     "keep those that changed since the last step");
STEP(unchanged, "", 0, 0, SEARCH_UNCHANGED, SEARCH_UNCHANGED, 1, "keep those that did not change");
STEP(greater, "[VALUE]", 0, 1, SEARCH_RISEN, SEARCH_GREATER, 1,
     "keep those that rose, or are greater than VALUE");
STEP(less, "[VALUE]", 0, 1, SEARCH_FALLEN, SEARCH_LESS, 1,
     "keep those that fell, or are less than VALUE");
STEP(plus, "N", 1, 1, SEARCH_DIFFERENCE, SEARCH_DIFFERENCE, 1, "keep those that rose by exactly N");
STEP(minus, "N", 1, 1, SEARCH_DIFFERENCE, SEARCH_DIFFERENCE, -1,
     "keep those that fell by exactly N");

static const struct command start = {
	.name = "search start",
	.args = "[ADDR LEN]",
	.max_args = 2,
	.options = OPTION(SEARCH_FILE) | OPTION(BITS),
	.summary = "begin a new search, in place of the last",
	.details = "It reads the range, or else the game's RAM from 80010000h on. Every aligned\n"
		   "place in it is a hit.\n",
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
