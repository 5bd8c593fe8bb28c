// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/output/report.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "formats/wording.h"
#include "tools/cli/command.h"
#include "tools/cli/output/printable.h"
#include "tools/cli/output/progress.h"
#include "tools/cli/session/interrupt.h"

/* A note or a warning may name a file. */
#define REMARK_SIZE (PATH_MAX + 512)

__attribute__((format(printf, 5, 0))) static int keep_failure(struct cli *cli, int status,
							      int error, const char *hint,
							      const char *format, va_list args)
{
	struct failure *failure = &cli->failure;

	if (failure->status)
		return error;

	*failure = (struct failure){ .status = status, .error = error, .hint = strdup(hint) };
	if (vasprintf(&failure->message, format, args) < 0)
		failure->message = NULL;

	return error;
}

int fail(struct cli *cli, int error, const char *hint, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	keep_failure(cli, EXIT_FAILURE, error, hint, format, args);
	va_end(args);

	return error;
}

int fail_usage(struct cli *cli, const char *hint, const char *format, ...)
{
	char see_help[80] = "`xplorer help` lists the commands and options.";
	va_list args;

	if (cli->command)
		snprintf(see_help, sizeof(see_help), "`xplorer help %s` shows how to use it.",
			 cli->command->name);

	va_start(args, format);
	keep_failure(cli, EXIT_USAGE, XPLORER_ERR_INVALID, text_or(hint, see_help), format, args);
	va_end(args);

	return XPLORER_ERR_INVALID;
}

static const char *hint_for_errno(int number)
{
	switch (number) {
	case ENOENT:
	case ENOTDIR:
	case ELOOP:
	case ENAMETOOLONG:
		return "Check the name, and the folders that lead to it.";
	case EISDIR:
		return "Name a file, not a folder.";
	case EACCES:
	case EPERM:
	case EROFS:
		return "Check the permissions of the file and of its folder.";
	case ENOSPC:
	case EDQUOT:
	case EFBIG:
		return "Make room, or write somewhere else.";
	default:
		return "";
	}
}

int fail_system(struct cli *cli, const char *verb, const char *name)
{
	if (errno == EINTR && interrupt_requested())
		return fail_cancelled(cli);

	return fail(cli, XPLORER_ERR_SYSTEM, hint_for_errno(errno), "cannot %s %s: %s", verb, name,
		    strerror(errno));
}

int fail_no_memory(struct cli *cli)
{
	return fail(cli, XPLORER_ERR_NO_MEMORY, "", "out of memory");
}

int fail_cancelled(struct cli *cli)
{
	return fail(cli, XPLORER_ERR_CANCELLED, "", "cancelled");
}

int check_call(struct cli *cli, int returned)
{
	if (returned >= 0)
		return returned;

	return fail(cli, returned, xplorer_error_hint(cli->xp), "%s",
		    xplorer_error_message(cli->xp));
}

void report_forget_failure(struct cli *cli)
{
	free(cli->failure.message);
	free(cli->failure.hint);
	cli->failure = (struct failure){ 0 };
}

void fail_silently(struct cli *cli, int status, int error, const char *message)
{
	report_forget_failure(cli);
	fail(cli, error, "", "%s", message);
	cli->failure.status = status;
	cli->failure.is_printed = true;
}

static void print_with_hint(const char *prefix, const char *message, const char *hint)
{
	progress_erase();
	text_print_line(stderr, prefix, message);
	if (hint && *hint)
		text_print_line(stderr, "  ", hint);
}

void report_note(const struct cli *cli, const char *hint, const char *format, ...)
{
	char message[REMARK_SIZE];
	va_list args;

	if (cli->json)
		return;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	print_with_hint("xplorer: note: ", message, hint);
}

void report_warning(struct cli *cli, const char *hint, const char *format, ...)
{
	char message[REMARK_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	print_with_hint("xplorer: warning: ", message, hint);

	if (!cli->warnings)
		cli->warnings = json_array();
	json_array_append_new(cli->warnings, json_pack("{s:o, s:o}", "message", text_json(message),
						       "hint", text_json(hint)));
}

void report_written(const struct cli *cli, const char *name, size_t len)
{
	if (cli->json)
		return;

	progress_erase();
	fprintf(stderr, "xplorer: wrote %zu byte%s (%zXh) to ", len, plural_s(len), len);
	text_print_line(stderr, "", name);
}

int check_interrupt(struct cli *cli)
{
	if (interrupt_requested())
		return fail_cancelled(cli);

	return 0;
}

int report_result(struct cli *cli, json_t *result)
{
	json_decref(cli->result);
	cli->result = result;

	if (!result)
		return fail_no_memory(cli);

	return 0;
}

int report_field(struct cli *cli, const char *name, json_t *value)
{
	if (json_object_set_new(cli->result, name, value))
		return fail_no_memory(cli);

	return 0;
}

int report_file(struct cli *cli, const char *path)
{
	return report_field(cli, "file", text_json(path));
}

int report_member(struct cli *cli, const char *name, json_t *value)
{
	if (json_array_append_new(json_object_get(cli->result, name), value))
		return fail_no_memory(cli);

	return 0;
}

static void print_json(const json_t *value)
{
	json_dumpf(value, stdout, JSON_ENSURE_ASCII);
	putchar('\n');
}

int report_event(struct cli *cli, json_t *event)
{
	if (!event)
		return fail_no_memory(cli);

	print_json(event);
	json_decref(event);
	return report_flush(cli);
}

int report_flush(struct cli *cli)
{
	if (!fflush(stdout) && !ferror(stdout))
		return 0;

	return fail_system(cli, "write", "standard output");
}

static const char *message_of(const struct failure *failure)
{
	if (failure->message)
		return failure->message;

	return xplorer_strerror(failure->error);
}

const char *report_failure_message(const struct cli *cli)
{
	return message_of(&cli->failure);
}

/* A command that got halfway has a result too, and the failure joins it. */
static void add_failure_to_result(struct cli *cli)
{
	const struct failure *failure = &cli->failure;

	if (!cli->result)
		cli->result = json_object();
	json_object_update_new(cli->result, json_pack("{s:s, s:o, s:o}", "error",
						      xplorer_error_name(failure->error), "message",
						      text_json(message_of(failure)), "hint",
						      text_json(text_or(failure->hint, ""))));
}

int report_finish(struct cli *cli)
{
	int status;

	if (cli->json && cli->failure.status)
		add_failure_to_result(cli);
	if (cli->result && cli->warnings)
		json_object_set(cli->result, "warnings", cli->warnings);
	if (cli->json && cli->result)
		print_json(cli->result);
	json_decref(cli->warnings);
	json_decref(cli->result);

	report_flush(cli);
	status = cli->failure.status;
	if (status && !cli->failure.is_printed)
		print_with_hint("xplorer: ", message_of(&cli->failure), cli->failure.hint);
	report_forget_failure(cli);

	if (status)
		return status;
	if (cli->negative)
		return EXIT_FAILURE;

	return cli->status;
}
