// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/diagnose/owner-report.h"

#include <stdlib.h>
#include <string.h>

#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"

static json_t *describe_error(const char *message)
{
	return json_pack("{s:o}", "message", text_json(message));
}

/* What @command would print with --json, or why it failed. */
static json_t *result_of(const struct cli *cli, const struct command *command)
{
	struct cli inner = { .command = command, .json = true, .xp = cli->xp, .connected = true };

	if (command->run(&inner)) {
		json_decref(inner.result);
		inner.result = describe_error(report_failure_message(&inner));
	}
	report_forget_failure(&inner);
	json_decref(inner.warnings);

	return inner.result;
}

static json_t *capture_pins(struct xplorer *xp)
{
	static char vcd[XPLORER_CAPTURE_MAX];

	if (xplorer_capture_pins(xp, vcd))
		return describe_error(xplorer_error_message(xp));

	return json_pack("{s:s}", "vcd", vcd);
}

/* The questions come before the benchmark, whose code would show up in their answers. */
static int add_measurements(struct cli *cli, json_t *report)
{
	json_t *info = result_of(cli, &command_info);

	/* A port's name may hold a path or a serial number. */
	json_object_del(info, "port");
	if (json_object_set_new(report, "info", info) ||
	    json_object_set_new(report, "questions", questions_ask(cli->xp, info)))
		return fail_no_memory(cli);

	/* The benchmark's address is a PlayStation's. Elsewhere it may hold the firmware. */
	if (xplorer_get_console(cli->xp) != XPLORER_CONSOLE_PLAYSTATION)
		return 0;
	if (json_object_set_new(report, "bench", result_of(cli, &command_bench)))
		return fail_no_memory(cli);

	return 0;
}

static int gather(struct cli *cli, json_t *report)
{
	int err = 0;

	/* After a fault nothing could be measured. */
	if (!cli->negative)
		err = add_measurements(cli, report);
	if (err)
		return err;

	if (cli->connected && json_object_set_new(report, "pins", capture_pins(cli->xp)))
		return fail_no_memory(cli);
	if (redact_report(cli, report))
		return fail_no_memory(cli);

	return 0;
}

static int write_json(struct cli *cli, struct output *output, const json_t *report)
{
	char *text = json_dumps(report, JSON_INDENT(2));
	size_t len;
	int err;

	if (!text)
		return fail_no_memory(cli);

	len = strlen(text);
	text[len++] = '\n';
	err = output_write(cli, output, text, len);
	if (!err)
		report_written(cli, output->name, len);
	free(text);

	return err;
}

int owner_report_write(struct cli *cli, struct output *output)
{
	json_t *report = json_deep_copy(cli->result);
	int err;

	if (!report)
		return fail_no_memory(cli);

	err = gather(cli, report);
	if (!err)
		err = write_json(cli, output, report);
	json_decref(report);

	return err;
}
