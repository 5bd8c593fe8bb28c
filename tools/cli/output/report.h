/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How a run ends. The result and the first failure are kept, and printed once, at the end. */
#ifndef TOOLS_CLI_OUTPUT_REPORT_H
#define TOOLS_CLI_OUTPUT_REPORT_H

#include "tools/cli/cli.h"

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Each returns the error. @hint says what to do next, or is "". */
int fail(struct cli *cli, int error, const char *hint, const char *format, ...) PRINTF_LIKE(4);

/* A mistake on the command line. A NULL @hint points to the help. */
int fail_usage(struct cli *cli, const char *hint, const char *format, ...) PRINTF_LIKE(3);

/* "cannot @verb @name", for the reason in errno. */
int fail_system(struct cli *cli, const char *verb, const char *name);

int fail_no_memory(struct cli *cli);
int fail_cancelled(struct cli *cli);

/* Passes on what the library returned, and keeps its message if that is an error. */
int check_call(struct cli *cli, int returned);

/* Ends the run with @status for a reason that is printed already. It replaces any other failure. */
void fail_silently(struct cli *cli, int status, int error, const char *message);

/* The message of the failure that is kept. */
const char *report_failure_message(const struct cli *cli);

/* For a command that has dealt with the failure itself. */
void report_forget_failure(struct cli *cli);

/* Says so at once on standard error, unless --json is given: the result then has the fact. */
void report_note(const struct cli *cli, const char *hint, const char *format, ...) PRINTF_LIKE(3);

/* Says so at once on standard error, and with --json in "warnings" too. The command goes on. */
void report_warning(struct cli *cli, const char *hint, const char *format, ...) PRINTF_LIKE(3);

/* Says on standard error how much went to the file @name, unless --json does. */
void report_written(const struct cli *cli, const char *name, size_t len);

/* Fails if Ctrl-C or SIGTERM has come. */
int check_interrupt(struct cli *cli);

/* Sets what --json prints. It takes @result over; NULL stands for a lack of memory. */
int report_result(struct cli *cli, json_t *result);

/* Adds a field to the result. It takes @value over in the same way. */
int report_field(struct cli *cli, const char *name, json_t *value);

/* Adds "file" to the result. */
int report_file(struct cli *cli, const char *path);

/* Adds @value, which it takes over, to the result's array @name. */
int report_member(struct cli *cli, const char *name, json_t *value);

/* Prints a line of JSON at once. It takes @event over. */
int report_event(struct cli *cli, json_t *event);

/* Flushes standard output, and fails if anything written to it was lost. */
int report_flush(struct cli *cli);

/* Prints and frees what was kept, and returns the exit status. */
int report_finish(struct cli *cli);

#endif
