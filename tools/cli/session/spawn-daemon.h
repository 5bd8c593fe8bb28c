/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding and starting a daemon for one simulated console. */
#ifndef TOOLS_CLI_SESSION_SPAWN_DAEMON_H
#define TOOLS_CLI_SESSION_SPAWN_DAEMON_H

#include <spawn.h>

#include "tools/cli/cli.h"

#define DAEMON "xplorerd"

struct daemon_launch {
	const char *spec;
	const char *option, *value;		   /* tell the daemon where its clients come from */
	const posix_spawn_file_actions_t *actions; /* or NULL */
	const posix_spawnattr_t *attributes;
};

int daemon_spawn(struct cli *cli, const struct daemon_launch *launch, pid_t *pid);

#endif
