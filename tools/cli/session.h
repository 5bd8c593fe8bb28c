/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The connection to the daemon. */
#ifndef TOOLS_CLI_SESSION_H
#define TOOLS_CLI_SESSION_H

#include "tools/cli/cli.h"

/* Makes cli->xp, unless it exists. That is enough for the library's calls that need no daemon. */
int session_make_handle(struct cli *cli);

/* Connects cli->xp as the global options say, unless it is connected. */
int session_open(struct cli *cli);

/* Ends what session_open() began, if anything. Fails if the private daemon did. */
int session_close(struct cli *cli);

#endif
