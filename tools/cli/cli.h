/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One run of the tool. A function that takes it and returns int gives 0, or a negative
 * enum xplorer_error whose message it has left with one of the fail functions of report.h.
 */
#ifndef TOOLS_CLI_CLI_H
#define TOOLS_CLI_CLI_H

#include <jansson.h>
#include <sys/types.h>

#include "formats/array.h"
#include "libclient/xplorer.h"
#include "tools/cli/options.h"

#define EXIT_USAGE 2

struct failure {
	int status; /* to exit with; 0 while all is well */
	int error;
	char *message, *hint;
	bool is_printed; /* the user knows already */
};

struct cli {
	const struct command *command;
	const char *options[OPTION_COUNT]; /* NULL if not given, "" if given without a value */
	char **args;			   /* the words after the command's name */
	int arg_count;
	int args_after_dashes; /* so many of the last stood behind -- */
	bool json;
	unsigned int cart;
	enum xplorer_method method;

	struct xplorer *xp;
	bool connected;
	pid_t private_daemon;

	json_t *result;
	json_t *warnings; /* for the result, or NULL */
	bool negative;	  /* the result is a "no", and the exit status says so */
	int status;	  /* to exit with if nothing has failed: that of a program on the console */
	struct failure failure;
};

#endif
