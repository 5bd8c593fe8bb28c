// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>

#include "tools/command.h"
#include "tools/report.h"

#define SUMMARY_COLUMN 24

static void print_row(const char *lead, const char *name, const char *gap, const char *rest,
		      const char *summary)
{
	int used = printf("  %s%s%s%s", lead, name, gap, rest);

	printf("%*s%s\n", used < SUMMARY_COLUMN ? SUMMARY_COLUMN - used : 1, "", summary);
}

static void print_options(unsigned int set)
{
	if (set)
		puts("\nOptions:");
	for (int i = 0; i < OPTION_COUNT; i++)
		if (set & 1u << i)
			print_row("--", option_rows[i].name, "", option_rows[i].value,
				  option_rows[i].summary);
}

static void print_overview(void)
{
	puts("Usage: xplorer [OPTION]... COMMAND [ARGUMENT]...\n"
	     "Talk to a PlayStation through its Xplorer cart.\n"
	     "\n"
	     "Commands:");
	for (size_t i = 0; commands[i]; i++)
		print_row("", commands[i]->name, " ", commands[i]->args, commands[i]->summary);
	print_options(GLOBAL_OPTIONS);
	puts("\n"
	     "ADDR is hex. LEN is decimal, 0x hex, or has K or M. FILE - is standard input or\n"
	     "output. The exit status is 0 for done, 1 for failed and 2 for bad usage.");
}

static void print_command(const struct command *command)
{
	printf("Usage: xplorer [OPTION]... %s%s%s\n", command->name, *command->args ? " " : "",
	       command->args);
	printf("%c%s.\n\n%s", toupper(command->summary[0]), command->summary + 1, command->details);
	print_options(command->options);
	puts("\n`xplorer help` lists the options that go with every command.");
}

static json_t *describe_options(unsigned int set)
{
	json_t *options = json_object();

	for (int i = 0; i < OPTION_COUNT; i++)
		if (set & 1u << i)
			json_object_set_new(options, option_rows[i].name,
					    json_string(option_rows[i].summary));

	return options;
}

static json_t *describe_command(const struct command *command)
{
	return json_pack("{s:s, s:s, s:s, s:s, s:o}", "name", command->name, "arguments",
			 command->args, "summary", command->summary, "details", command->details,
			 "options", describe_options(command->options));
}

static json_t *describe_all(void)
{
	json_t *list = json_array();

	for (size_t i = 0; commands[i]; i++)
		json_array_append_new(list, describe_command(commands[i]));

	return json_pack("{s:o, s:o}", "commands", list, "options",
			 describe_options(GLOBAL_OPTIONS));
}

static int help(struct cli *cli)
{
	const struct command *topic = NULL;
	int err = cli->arg_count ? command_find(cli, cli->args[0], &topic) : 0;

	if (err)
		return err;
	if (cli->json)
		return report_result(cli, topic ? describe_command(topic) : describe_all());

	if (topic)
		print_command(topic);
	else
		print_overview();

	return 0;
}

const struct command command_help = {
	.name = "help",
	.args = "[COMMAND]",
	.max_args = 1,
	.summary = "explain the tool, or a command",
	.details = "The same as --help.\n",
	.run = help,
};
