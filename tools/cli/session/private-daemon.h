/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The daemon behind --sim, which serves one connection and ends with it. */
#ifndef TOOLS_CLI_SESSION_PRIVATE_DAEMON_H
#define TOOLS_CLI_SESSION_PRIVATE_DAEMON_H

#include "tools/cli/cli.h"

/* *@fd gets our end of the connection. */
int private_daemon_start(struct cli *cli, const char *spec, int *fd);

/* Once the connection is closed: waits for any such daemon, and checks its exit status. */
int private_daemon_wait(struct cli *cli);

#endif
