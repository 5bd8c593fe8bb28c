// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>
#include <sys/param.h>
#include <sys/utsname.h>

#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/session.h"
#include "tools/cmd/diagnose/owner-report.h"

static const char *const verdicts[] = {
	[XPLORER_VERDICT_OK] = "ok",
	[XPLORER_VERDICT_NOTE] = "note",
	[XPLORER_VERDICT_FAULT] = "fault",
};

struct diagnosis {
	json_t *checks;
	json_t *fault; /* the first among the checks, or NULL */
	bool incomplete;
};

static void add_finding(struct diagnosis *diagnosis, const char *check,
			enum xplorer_verdict verdict, const char *text, const char *cure)
{
	json_t *finding;

	if (verdict >= ARRAY_SIZE(verdicts))
		verdict = XPLORER_VERDICT_NOTE;

	finding = json_pack("{s:o, s:s, s:o, s:o}", "name", text_json(check), "verdict",
			    verdicts[verdict], "message", text_json(text), "hint", text_json(cure));
	if (json_array_append_new(diagnosis->checks, finding))
		diagnosis->incomplete = true;
	else if (verdict == XPLORER_VERDICT_FAULT && !diagnosis->fault)
		diagnosis->fault = finding;
}

static const char *field(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key));
}

static void take_finding(void *diagnosis, const struct xplorer_finding *finding)
{
	add_finding(diagnosis, finding->check, finding->verdict, finding->text, finding->cure);
}

/* Trouble with the daemon is a finding like any other. */
static int examine(struct cli *cli, struct diagnosis *diagnosis)
{
	const struct failure *failure = &cli->failure;
	int err = session_open(cli);

	if (!err) {
		add_finding(diagnosis, "daemon", XPLORER_VERDICT_OK, "xplorerd answers", "");
		err = check_call(cli, xplorer_diagnose(cli->xp, take_finding, diagnosis));
	}
	/* A private daemon that has refused its SPEC tells so by its exit status. */
	if (err)
		session_close(cli);
	if (failure->status == EXIT_USAGE || err == XPLORER_ERR_CANCELLED)
		return failure->error;

	if (err && failure->message && failure->hint) {
		add_finding(diagnosis, "daemon", XPLORER_VERDICT_FAULT, failure->message,
			    failure->hint);
		report_forget_failure(cli);
	}

	if (diagnosis->incomplete)
		return fail_no_memory(cli);

	return 0;
}

static void print_finding(const json_t *finding)
{
	const char *check = field(finding, "name");
	int gap = 12 - (int)strlen(check);

	printf("%-6s ", field(finding, "verdict"));
	text_print(stdout, check);
	printf("%*s", MAX(gap, 0), "");
	text_print_line(stdout, " ", field(finding, "message"));
	if (!strcmp(field(finding, "verdict"), verdicts[XPLORER_VERDICT_NOTE]) &&
	    *field(finding, "hint"))
		text_print_line(stdout, "                    ", field(finding, "hint"));
}

static void print_report(const json_t *report, const struct diagnosis *diagnosis)
{
	printf("xplorer %s\n", field(report, "version"));
	text_print_line(stdout, "", field(report, "kernel"));
	putchar('\n');

	for (size_t i = 0; i < json_array_size(diagnosis->checks); i++)
		print_finding(json_array_get(diagnosis->checks, i));
	putchar('\n');

	if (!diagnosis->fault) {
		puts("No fault found.");
		return;
	}
	text_print_line(stdout, "First fault: ", field(diagnosis->fault, "message"));
	text_print_line(stdout, "Cure: ", field(diagnosis->fault, "hint"));
}

/* The host's name stays out, since the report is meant for the public. */
static json_t *describe(const struct diagnosis *diagnosis)
{
	struct utsname host = { 0 };

	uname(&host);

	return json_pack("{s:s, s:o, s:O, s:O?}", "version", xplorer_version(), "kernel",
			 json_sprintf("%s %s %s", host.sysname, host.release, host.machine),
			 "checks", diagnosis->checks, "fault", diagnosis->fault);
}

static int run_checks(struct cli *cli)
{
	struct diagnosis diagnosis = { .checks = json_array() };
	int err;

	err = examine(cli, &diagnosis);
	if (!err)
		err = report_result(cli, describe(&diagnosis));
	if (!err && !cli->json)
		print_report(cli->result, &diagnosis);
	cli->negative = diagnosis.fault;
	json_decref(diagnosis.checks);

	return err;
}

static int doctor(struct cli *cli)
{
	const char *path = cli->options[OPTION_REPORT];
	struct output output;
	int err;

	if (!path)
		return run_checks(cli);
	if (!strcmp(path, "-"))
		return fail_usage(cli, "Name a file, such as report.json.",
				  "the report cannot share standard output with the checks");

	err = output_open(cli, path, &output);
	if (!err)
		err = run_checks(cli);
	if (!err)
		err = owner_report_write(cli, &output);
	if (!err)
		err = report_file(cli, path);
	output_close(&output);

	return err;
}

const struct command command_doctor = {
	.name = "doctor",
	.args = "",
	.options = OPTION(REPORT),
	.summary = "find out why the cart does not answer",
	.details =
		"It walks from the daemon over module, port and cable to the firmware, and names\n"
		"the first thing wrong and its cure. It exits with 1 if it found a fault.\n"
		"\n"
		"Nobody has tried a physical cart yet, so please attach what --report writes to\n"
		"an issue in the project's repository. It is JSON: the checks, `xplorer bench`, a\n"
		"trace of the pins, and what your cart answers to our open questions. It holds no\n"
		"name of a user, host or file, and none of your saves. A game stands still for\n"
		"some seconds meanwhile.\n",
	.run = doctor,
};
