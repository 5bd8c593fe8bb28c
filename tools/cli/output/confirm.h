/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The question before a command destroys data. Such a command has OPTION(YES). */
#ifndef TOOLS_CLI_OUTPUT_CONFIRM_H
#define TOOLS_CLI_OUTPUT_CONFIRM_H

#include "tools/cli/output/report.h"

/*
 * Returns 0 after --yes, or after a yes at the terminal. Without a terminal it is bad usage.
 * @format names the action so that it can follow "about to": "erase the card in slot 1".
 */
int confirm(struct cli *cli, const char *format, ...) PRINTF_LIKE(2);

#endif
