/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The connection to the daemon. */
#ifndef TOOLS_CLI_SESSION_H
#define TOOLS_CLI_SESSION_H

#include "tools/cli/cli.h"

/* Connects cli->xp as the global options say, with progress bar and Ctrl-C. */
int session_open(struct cli *cli);

/* Ends what session_open() began, if anything. Fails if the private daemon did. */
int session_close(struct cli *cli);

#endif
