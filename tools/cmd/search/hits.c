// SPDX-License-Identifier: GPL-2.0-or-later
/* What becomes of the hits: search ls, watch and code. */
#include <string.h>

#include "formats/cheat/types.h"
#include "tools/cli/args.h"
#include "tools/cli/number.h"
#include "tools/cli/report.h"
#include "tools/cmd/cheat/selection.h"
#include "tools/cmd/search/file.h"

#define DEFAULT_SHOWN 100

/* Enough for the number of any hit, and too few for an address as `search ls` shows it. */
#define NUMBER_DIGITS 7

static int run_ls(struct cli *cli)
{
	uint32_t most = DEFAULT_SHOWN;
	struct search_file file;
	int err;

	err = arg_number(cli, "--count", cli->options[OPTION_HIT_COUNT], 1, UINT32_MAX, &most);
	if (err)
		return err;

	err = search_file_open(cli, SEARCH_TO_READ, &file)
		      ?: search_report(cli, &file.search, most);
	search_file_close(&file);

	return err;
}

/* By its number or its address, or the only one. */
static int find_hit(struct cli *cli, const struct search *search, uint32_t *index)
{
	static const char hint[] = "`xplorer search ls` shows the hits, and their numbers.";
	const char *text = arg_at(cli, 0);
	uint32_t number = 0, address = 0;
	int err;

	*index = 0;
	if (!text && search->hit_count != 1)
		return fail(cli, XPLORER_ERR_INVALID, hint, "the search has %u hits, not one",
			    search->hit_count);
	if (!text)
		return 0;

	if (strlen(text) <= NUMBER_DIGITS && !strpbrk(text, "xX") &&
	    !number_parse_count(text, &number)) {
		*index = number - 1;
	} else {
		err = arg_address(cli, text, &address);
		if (err)
			return err;
		while (*index < search->hit_count &&
		       (search->address + search->hits[*index] - address) << 3)
			++*index;
	}

	return *index < search->hit_count
		       ? 0
		       : fail(cli, XPLORER_ERR_INVALID, hint, "the search has no hit %s", text);
}

/* From here on it is `xplorer watch ADDR LEN`. */
static int run_watch(struct cli *cli)
{
	static char address[16], len[16], *args[] = { address, len };
	struct search_file file;
	uint32_t index;
	int err =
		search_file_open(cli, SEARCH_TO_READ, &file) ?: find_hit(cli, &file.search, &index);

	if (!err) {
		snprintf(address, sizeof(address), "%x",
			 file.search.address + file.search.hits[index]);
		snprintf(len, sizeof(len), "%u", file.search.size);
		cli->args = args;
		cli->arg_count = ARRAY_SIZE(args);
	}
	search_file_close(&file);

	return err ?: command_watch.run(cli);
}

/* Writes of 8 and 16 bits mean the same in every family. */
static int print_code(struct cli *cli, uint32_t address, uint32_t size, uint32_t value)
{
	const uint32_t offset = address & 0x1fffffff, count = size == 4 ? 2 : 1;
	const struct row rows[] = {
		{ .word = (size == 1 ? 0x30000000 : 0x80000000) | offset, .value = value & 0xffff },
		{ .word = 0x80000000 | (offset + 2), .value = value >> 16 },
	};
	char text[ROW_TEXT_SIZE];

	if (offset >= CHEAT_RAM_MIRRORS)
		return fail(cli, XPLORER_ERR_RANGE, "`xplorer poke` can write there.",
			    "a code reaches only RAM, not %08Xh", address);

	for (uint32_t i = 0; !cli->json && i < count; i++)
		puts(row_format(&rows[i], text));

	return report_result(cli, json_pack("{s:o}", "rows", selection_json_rows(rows, count)));
}

static int run_code(struct cli *cli)
{
	struct search_file file;
	const struct search *search = &file.search;
	uint32_t index, value;
	int err = search_file_open(cli, SEARCH_TO_READ, &file) ?: find_hit(cli, search, &index);

	if (!err) {
		value = search_value(search, index);
		err = search_arg_value(cli, search, arg_at(cli, 1), &value);
	}
	if (!err)
		err = print_code(cli, search->address + search->hits[index], search->size, value);
	search_file_close(&file);

	return err;
}

const struct command search_ls = {
	.name = "search ls",
	.args = "",
	.options = OPTION(SEARCH_FILE) | OPTION(HIT_COUNT),
	.summary = "list the hits",
	.details =
		"Each has its number, its address, and its value at the last step in hex and in\n"
		"decimal. The console is not asked.\n",
	.run = run_ls,
};

const struct command search_watch = {
	.name = "search watch",
	.args = "[HIT]",
	.max_args = 1,
	.options = OPTION(SEARCH_FILE) | OPTION(INTERVAL) | OPTION(EVENT_COUNT),
	.summary = "follow a hit as it changes",
	.details = "HIT is a number from `search ls`, or an address. The only hit needs none.\n"
		   "The rest is as `xplorer watch`.\n",
	.run = run_watch,
};

const struct command search_code = {
	.name = "search code",
	.args = "[HIT [VALUE]]",
	.max_args = 2,
	.options = OPTION(SEARCH_FILE),
	.summary = "print the code that holds a hit still",
	.details = "It holds VALUE, or else the value at the last step. It is the same for an\n"
		   "Xplorer and a GameShark.\n"
		   "\n"
		   "    xplorer search code 1 99 | xplorer cheat on -\n",
	.run = run_code,
};
