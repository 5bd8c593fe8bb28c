// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "tools/cli/command.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/diagnose/wire-step.h"

static int run_step(struct cli *cli, const struct wire_step *step, int number)
{
	const struct bytes *buffer = &step->buffer;
	int err = xplorer_wire(cli->xp, step->cycle, step->arg, buffer->data, buffer->len);

	if (err)
		return fail(cli, err, xplorer_error_hint(cli->xp), "step %d, %s: %s", number,
			    step->name, xplorer_error_message(cli->xp));

	if (step->has_reply && !cli->json) {
		printf("%s ", step->name);
		hex_print_line(buffer->data, buffer->len);
	}
	return report_member(cli, "steps",
			     json_pack("{s:s, s:o}", "name", step->name, "data",
				       hex_json_bytes(buffer->data, buffer->len)));
}

/* After a failure, the lock ends with the connection. */
static int run_steps(struct cli *cli, const struct wire_step *steps, int count)
{
	int err;

	err = session_open(cli);
	if (!err)
		err = check_call(cli, xplorer_lock(cli->xp));
	if (!err)
		err = report_result(cli, json_pack("{s:[]}", "steps"));
	for (int i = 0; !err && i < count; i++)
		err = run_step(cli, &steps[i], i + 1);
	if (err)
		return err;

	return check_call(cli, xplorer_unlock(cli->xp));
}

static int raw_cycles(struct cli *cli)
{
	struct wire_step *steps = calloc(cli->arg_count, sizeof(*steps));
	int count = 0, err = 0;

	if (!steps)
		return fail_no_memory(cli);

	for (int at = 0; !err && at < cli->arg_count;)
		err = wire_step_parse(cli, &at, &steps[count++]);
	if (!err)
		err = run_steps(cli, steps, count);

	while (count--)
		free(steps[count].buffer.data);
	free(steps);

	return err;
}

static void print_command(void *data, const struct xplorer_command *command)
{
	int gap = 20 - (int)strlen(command->name);
	char mark = ' ';

	(void)data;
	if (command->runnable)
		mark = '*';
	printf("%02x %c ", command->opcode, mark);
	text_print(stdout, command->name);
	if (*command->shape)
		printf("%*s ", MAX(gap, 0), "");
	text_print_line(stdout, "", command->shape);
}

static void add_command(void *data, const struct xplorer_command *command)
{
	json_array_append_new(data,
			      json_pack("{s:o, s:o, s:o, s:b}", "name", text_json(command->name),
					"opcode", json_sprintf("%02x", command->opcode), "shape",
					text_json(command->shape), "runnable", command->runnable));
}

static int list_commands(struct cli *cli)
{
	int err;

	if (cli->arg_count > 1)
		return fail_usage(cli, NULL, "wire ls takes no arguments");

	err = session_open(cli);
	if (!err)
		err = report_result(cli, json_pack("{s:[]}", "commands"));
	if (err)
		return err;

	if (!cli->json)
		return check_call(cli, xplorer_command_list(cli->xp, print_command, NULL));
	return check_call(cli, xplorer_command_list(cli->xp, add_command,
						    json_object_get(cli->result, "commands")));
}

static int named_command(struct cli *cli)
{
	uint8_t reply[XPLORER_REPLY_MAX];
	struct bytes args = { 0 };
	int err, len;

	if (cli->arg_count < 2 || cli->arg_count > 3)
		return fail_usage(cli, "`xplorer wire ls` has the names.",
				  "wire command needs NAME [HEXBYTES]");

	err = arg_bytes(cli, arg_at(cli, 2), &args);
	if (!err)
		err = session_open(cli);
	if (err) {
		free(args.data);
		return err;
	}

	len = xplorer_command_run(cli->xp, cli->args[1], args.data, args.len, reply, sizeof(reply));
	free(args.data);
	if (len < 0)
		return check_call(cli, len);

	if (len && !cli->json)
		hex_print_line(reply, len);

	return report_result(cli, json_pack("{s:o, s:o}", "name", text_json(cli->args[1]), "data",
					    hex_json_bytes(reply, len)));
}

static int wire(struct cli *cli)
{
	if (!strcmp(cli->args[0], "ls"))
		return list_commands(cli);
	if (!strcmp(cli->args[0], "command"))
		return named_command(cli);

	return raw_cycles(cli);
}

const struct command command_wire = {
	.name = "wire",
	.args = "STEP...",
	.min_args = 1,
	.max_args = INT_MAX,
	.summary = "send raw cycles, or one of the firmware's commands",
	.details =
		"All steps are checked first, and then run under one lock. Nothing guards the\n"
		"cart against them: the wrong bytes can hang the console or burn its flash.\n"
		"\n"
		"  tx HEXBYTES           send bytes\n"
		"  rx LEN                receive bytes by Rx\n"
		"  rxfast LEN            by RxFast; LEN is even\n"
		"  rxfaster LEN NS       by RxFaster, with a pause of NS for each nibble\n"
		"  checksum SUM          exchange a hex sum, and show the cart's 4 bytes\n"
		"  data HEXBYTES NS      put each byte on the lines, and show the nibble after NS\n"
		"  select 0|1            set the level of /SEL\n"
		"  status                show the nibble: /ACK, BUSY, PE, SLCT\n"
		"\n"
		"    xplorer wire tx 5757 rx 1\n"
		"\n"
		"`xplorer wire ls` shows the commands of this firmware in this state.\n"
		"`xplorer wire command NAME [HEXBYTES]` runs one of those that it marks with *.\n",
	.run = wire,
};
