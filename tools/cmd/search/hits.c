// SPDX-License-Identifier: GPL-2.0-or-later
/* What becomes of the hits: search ls and search watch. */
#include <stdlib.h>
#include <string.h>

#include "formats/machine/machine.h"
#include "tools/cli/args.h"
#include "tools/cli/number.h"
#include "tools/cli/output/report.h"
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

	err = search_file_open(cli, SEARCH_TO_READ, &file);
	if (!err)
		err = search_report(cli, file.search, most);
	search_file_close(&file);

	return err;
}

static bool is_hit_number(const char *text, uint32_t *number)
{
	return strlen(text) <= NUMBER_DIGITS && !strpbrk(text, "xX") &&
	       !number_parse_count(text, number);
}

/* Returns the number of hits if none is at @address. */
static size_t index_of_address(const struct xplorer_search *search, uint32_t address)
{
	const struct machine *machine = machine_find(xplorer_search_get_console(search));
	const size_t count = xplorer_search_get_hit_count(search);

	for (size_t i = 0; i < count; i++) {
		const uint32_t hit = xplorer_search_get_hit_address(search, i);

		if (machine_physical(machine, hit) == machine_physical(machine, address))
			return i;
	}

	return count;
}

int search_find_hit(struct cli *cli, const struct xplorer_search *search, size_t *index)
{
	static const char hint[] = "`xplorer search ls` shows the hits, and their numbers.";
	const size_t count = xplorer_search_get_hit_count(search);
	const char *text = arg_at(cli, 0);
	uint32_t number = 0, address = 0;
	int err;

	*index = 0;
	if (!text && count != 1)
		return fail(cli, XPLORER_ERR_INVALID, hint, "the search has %zu hits, not one",
			    count);
	if (!text)
		return 0;

	if (is_hit_number(text, &number)) {
		if (number)
			*index = number - 1;
		else
			*index = count;
	} else {
		err = arg_address(cli, text, &address);
		if (err)
			return err;
		*index = index_of_address(search, address);
	}
	if (*index >= count)
		return fail(cli, XPLORER_ERR_INVALID, hint, "the search has no hit %s", text);

	return 0;
}

/* From here on it is `xplorer watch ADDR LEN`. */
static int run_watch(struct cli *cli)
{
	static char address[16], len[16], *args[] = { address, len };
	struct search_file file;
	size_t index;
	int err;

	err = search_file_open(cli, SEARCH_TO_READ, &file);
	if (!err)
		err = search_find_hit(cli, file.search, &index);
	if (!err) {
		snprintf(address, sizeof(address), "%x",
			 xplorer_search_get_hit_address(file.search, index));
		snprintf(len, sizeof(len), "%u", xplorer_search_get_value_size(file.search));
		cli->args = args;
		cli->arg_count = ARRAY_SIZE(args);
	}
	search_file_close(&file);
	if (err)
		return err;

	return command_watch.run(cli);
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
	.details = "HIT is a number from `search ls`, or an address. Leave it out if only one hit\n"
		   "is left. The output is that of `xplorer watch`.\n",
	.run = run_watch,
};
