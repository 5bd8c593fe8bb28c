// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "formats/wording.h"
#include "tools/cli/command.h"
#include "tools/cli/output/report.h"

#define SUMMARY_COLUMN 24
#define WIDEST_COLUMN  30

/* A page of help explains those of our own words that it uses. */
static const struct term {
	const char *word, *meaning;
} terms[] = {
	{ "the monitor",
	  "The monitor is our code that stays beside a program, and answers the PC." },
	{ "helper",
	  "The helper is our code for fast transfers. It gives back the RAM that it uses." },
};

static void print_row(int column, const char *lead, const char *name, const char *gap,
		      const char *rest, const char *summary)
{
	int used = printf("  %s%s%s%s", lead, name, gap, rest);

	printf("%*s%s\n", MAX(column - used, 1), "", summary);
}

static int summary_column(const struct command *const *list)
{
	int column = SUMMARY_COLUMN;

	for (size_t i = 0; list[i]; i++) {
		int width = snprintf(NULL, 0, "  %s %s  ", command_word(list[i]),
				     command_args(list[i]));

		if (width > column && width <= WIDEST_COLUMN)
			column = width;
	}
	return column;
}

static void print_summary(int column, const struct command *command)
{
	print_row(column, "", command_word(command), " ", command_args(command), command->summary);
}

static void print_subcommands(const struct command *const *list)
{
	const int column = summary_column(list);

	puts("\nCommands:");
	for (size_t i = 0; list[i]; i++)
		print_summary(column, list[i]);
}

static void print_commands_by_job(void)
{
	const int column = summary_column(commands);

	putchar('\n');
#define JOB(title)    puts("Commands to " title ":");
#define COMMAND(name) print_summary(column, &command_##name);
#include "tools/cmd/list.h"
#undef COMMAND
#undef JOB
}

static void print_options(uint64_t set)
{
	if (set)
		puts("\nOptions:");
	for (int i = 0; i < OPTION_COUNT; i++)
		if (set & OPTION_BIT(i))
			print_row(SUMMARY_COLUMN, "--", option_rows[i].name, "",
				  option_rows[i].value, option_rows[i].summary);
}

static void print_overview(void)
{
	puts("Usage: xplorer [OPTION]... COMMAND [ARGUMENT]...\n"
	     "Talk to a retro console through its cheat cartridge.");
	print_commands_by_job();
	print_options(GLOBAL_OPTIONS);
	puts("\n"
	     "ADDR is hex. LEN is decimal, 0x hex, or has K or M. FILE - is standard input or\n"
	     "output. The exit status is 0 for done, 1 for failed and 2 for bad usage.");
}

static bool mentions(const struct command *command, const char *word)
{
	for (int i = 0; i < OPTION_COUNT; i++)
		if (command->options & OPTION_BIT(i) && strstr(option_rows[i].summary, word))
			return true;
	return strcasestr(command->details, word);
}

static void print_terms(const struct command *command)
{
	for (size_t i = 0; i < ARRAY_SIZE(terms); i++)
		if (mentions(command, terms[i].word))
			printf("\n%s\n", terms[i].meaning);
}

static void print_command(const struct command *command)
{
	const char *args = command_args(command);

	printf("Usage: xplorer [OPTION]... %s%s%s\n", command->name, text_if(*args, " "), args);
	printf("%c%s.\n\n%s", toupper(command->summary[0]), command->summary + 1, command->details);
	print_terms(command);
	if (command->subcommands)
		print_subcommands(command->subcommands);
	print_options(command->options);
	puts("\n`xplorer help` lists the options that go with every command.");
}

static json_t *describe_option(const struct option_row *row)
{
	const bool optional = *row->value == '[';
	const char *argument = row->value + strspn(row->value, " [=");
	size_t len = strlen(argument);
	json_t *name = json_null();

	if (optional)
		len -= strlen("]");
	if (len)
		name = json_stringn(argument, len);
	return json_pack("{s:s, s:o, s:b, s:s}", "name", row->name, "argument", name, "optional",
			 optional, "summary", row->summary);
}

static json_t *describe_options(uint64_t set)
{
	json_t *options = json_array();

	for (int i = 0; i < OPTION_COUNT; i++)
		if (set & OPTION_BIT(i))
			json_array_append_new(options, describe_option(&option_rows[i]));
	return options;
}

static json_t *describe_command(const struct command *command)
{
	return json_pack("{s:s, s:s, s:s, s:s, s:o}", "name", command->name, "arguments",
			 command_args(command), "summary", command->summary, "details",
			 command->details, "options", describe_options(command->options));
}

static json_t *describe_with_subcommands(const struct command *command)
{
	json_t *description = describe_command(command);
	json_t *list;

	if (!command->subcommands)
		return description;

	list = json_array();
	for (size_t i = 0; command->subcommands[i]; i++)
		json_array_append_new(list, describe_command(command->subcommands[i]));
	json_object_set_new(description, "commands", list);

	return description;
}

static json_t *describe_all(void)
{
	json_t *list = json_array();

	for (size_t i = 0; commands[i]; i++)
		json_array_append_new(list, describe_with_subcommands(commands[i]));

	return json_pack("{s:o, s:o}", "commands", list, "options",
			 describe_options(GLOBAL_OPTIONS));
}

static int help(struct cli *cli)
{
	const struct command *topic;
	int err = command_take(cli, &topic);

	if (err)
		return err;
	/* --help may come at the end of any command line. */
	if (cli->arg_count && !cli->options[OPTION_HELP])
		return fail_usage(cli, NULL, "'%s' is one argument too many for help",
				  cli->args[0]);
	if (cli->json && topic)
		return report_result(cli, describe_with_subcommands(topic));
	if (cli->json)
		return report_result(cli, describe_all());

	if (topic)
		print_command(topic);
	else
		print_overview();

	return 0;
}

const struct command command_help = {
	.name = "help",
	.args = "[COMMAND]...",
	.max_args = 2,
	.summary = "explain the tool, or a command",
	.details = "The same as --help.\n",
	.run = help,
};
