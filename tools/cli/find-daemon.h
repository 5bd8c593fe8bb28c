/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The daemon that the tool starts for a simulated console. */
#ifndef TOOLS_CLI_FIND_DAEMON_H
#define TOOLS_CLI_FIND_DAEMON_H

#include <limits.h>

#include "tools/cli/cli.h"

#define DAEMON "xplorerd"

/* Prefers the one that was built or installed with this tool. It may keep the answer in @path. */
const char *find_daemon(char path[PATH_MAX]);

/* @err is a negative errno. */
int fail_to_start_daemon(struct cli *cli, int err);

#endif
