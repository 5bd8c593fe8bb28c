// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/options.h"

#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <string.h>

#include "formats/wording.h"
#include "tools/cli/args.h"
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"

/* What getopt_long() returns for a word that is no option, and for the first row. */
#define WORD	  1
#define FIRST_ROW 256

const struct option_row option_rows[OPTION_COUNT] = {
#define ROW(id, name, value, summary) { name, value, summary },
#include "tools/cli/option-list.h"
#undef ROW
};

/* Until the command is known, a value is kept with the first row of its name. */
static int first_row_of_name(int row)
{
	int first = 0;

	while (strcmp(option_rows[first].name, option_rows[row].name) != 0)
		first++;

	return first;
}

static struct option getopt_row(int row)
{
	const char *value = option_rows[row].value;
	int has_arg = no_argument;

	if (*value == '[')
		has_arg = optional_argument;
	else if (*value)
		has_arg = required_argument;

	return (struct option){ option_rows[row].name, has_arg, NULL,
				FIRST_ROW + first_row_of_name(row) };
}

/* getopt_long() also takes the start of a name, which the next new option could share. */
static bool is_spelled_out(int code, const char *word)
{
	return code >= FIRST_ROW &&
	       strcspn(word + 2, "=") == strlen(option_rows[code - FIRST_ROW].name);
}

static int refuse_option(struct cli *cli, int code, const char *word)
{
	if (code >= FIRST_ROW || !is_spelled_out(optopt, word))
		return fail_usage(cli, NULL, "unknown option '%s'", word);

	if (code == ':')
		return fail_usage(cli, NULL, "--%s needs a value",
				  option_rows[optopt - FIRST_ROW].name);
	return fail_usage(cli, NULL, "--%s takes no value", option_rows[optopt - FIRST_ROW].name);
}

static bool is_negative_number(const char *word)
{
	return word[0] == '-' && isdigit((unsigned char)word[1]);
}

/* As getopt_long(), which would take "-5" for an option. */
static int next_option(int argc, char **argv, const struct option *table)
{
	if (optind < argc && is_negative_number(argv[optind])) {
		optarg = argv[optind++];
		return WORD;
	}

	return getopt_long(argc, argv, "-:h", table, NULL);
}

/* Goes on after a bad option, since a later --json decides how that is reported. */
static int split_words(struct cli *cli, int argc, char **argv)
{
	struct option table[OPTION_COUNT + 1] = { 0 };
	int code, err = 0;

	for (int i = 0; i < OPTION_COUNT; i++)
		table[i] = getopt_row(i);

	cli->args = argv + 1;
	for (int at = 1; (code = next_option(argc, argv, table)) != -1; at = optind) {
		if (code == WORD)
			cli->args[cli->arg_count++] = optarg;
		else if (code == 'h')
			cli->options[OPTION_HELP] = "";
		else if (is_spelled_out(code, argv[at]))
			cli->options[code - FIRST_ROW] = text_or(optarg, "");
		else
			err = refuse_option(cli, code, argv[at]);
	}
	cli->args_after_dashes = argc - optind;
	while (optind < argc)
		cli->args[cli->arg_count++] = argv[optind++];
	cli->json = cli->options[OPTION_JSON];

	return err;
}

static int take_command(struct cli *cli)
{
	int err;

	if (!cli->arg_count)
		return fail_usage(cli, NULL, "no command given");
	if (cli->options[OPTION_SIM] && strchr(cli->args[0], '='))
		return fail_usage(cli, "A SPEC follows an equals sign: --sim=SPEC.",
				  "unknown command '%s'", cli->args[0]);

	err = command_take(cli, &cli->command);
	if (!err && cli->command->subcommands)
		return fail_usage(cli, NULL, "%s needs a command, such as %s", cli->command->name,
				  command_word(cli->command->subcommands[0]));

	return err;
}

static void move_values_to_own_rows(struct cli *cli)
{
	for (int i = 0; i < OPTION_COUNT; i++) {
		int first = first_row_of_name(i);

		if (first != i && cli->command->options & OPTION_BIT(i)) {
			cli->options[i] = cli->options[first];
			cli->options[first] = NULL;
		}
	}
}

static int check_against_command(struct cli *cli)
{
	const struct command *command = cli->command;

	move_values_to_own_rows(cli);
	for (int i = 0; i < OPTION_COUNT; i++)
		if (cli->options[i] && !((GLOBAL_OPTIONS | command->options) & OPTION_BIT(i)))
			return fail_usage(cli, NULL, "%s has no option --%s", command->name,
					  option_rows[i].name);
	if (cli->arg_count < command->min_args)
		return fail_usage(cli, NULL, "%s needs %s", command->name, command->args);
	if (cli->arg_count > command->max_args)
		return fail_usage(cli, NULL, "'%s' is one argument too many for %s",
				  cli->args[command->max_args], command->name);

	return 0;
}

static int take_global_options(struct cli *cli)
{
	static const struct choice methods[] = {
		{ "auto", XPLORER_METHOD_AUTO },
		{ "stock", XPLORER_METHOD_STOCK },
		{ "helper", XPLORER_METHOD_HELPER },
		{ NULL, 0 },
	};
	unsigned int method = XPLORER_METHOD_AUTO;
	int err;

	if (cli->options[OPTION_SOCKET] && cli->options[OPTION_SIM])
		return fail_usage(cli, "--sim starts a daemon of its own. Give one of the two.",
				  "--socket and --sim do not go together");
	if (cli->options[OPTION_SOCKET] && !*cli->options[OPTION_SOCKET])
		return fail_usage(cli, NULL, "--socket needs a value");

	err = arg_number(cli, "--cart", cli->options[OPTION_CART], 0, INT_MAX, &cli->cart);
	if (!err)
		err = arg_choice(cli, "--method", cli->options[OPTION_METHOD], methods, &method);
	cli->method = method;

	return err;
}

int options_parse(struct cli *cli, int argc, char **argv)
{
	int err = split_words(cli, argc, argv);

	if (err)
		return err;

	if (cli->options[OPTION_VERSION] || cli->options[OPTION_HELP]) {
		if (cli->options[OPTION_HELP])
			cli->command = &command_help;
		else
			cli->command = &command_version;
		return 0;
	}

	err = take_command(cli);
	if (!err)
		err = check_against_command(cli);
	if (err)
		return err;

	return take_global_options(cli);
}
