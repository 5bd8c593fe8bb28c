/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The daemon behind --sim, which serves one connection and ends with it. */
#ifndef TOOLS_CLI_PRIVATE_DAEMON_H
#define TOOLS_CLI_PRIVATE_DAEMON_H

#include "tools/cli/cli.h"

/* Returns our end of the connection, or an error. */
int private_daemon_start(struct cli *cli, const char *spec);

/* Once the connection is closed: waits for the daemon, if there is one, and takes its verdict. */
int private_daemon_wait(struct cli *cli);

#endif
