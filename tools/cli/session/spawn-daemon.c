// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/spawn-daemon.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/output/report.h"

/* Prefers the one that was built or installed with this tool. It may keep the answer in @path. */
static const char *find_daemon(char path[PATH_MAX])
{
	static const char *const places[] = { "/" DAEMON, "/../sbin/" DAEMON };
	char self[PATH_MAX];

	if (!realpath("/proc/self/exe", self))
		return DAEMON;

	*strrchr(self, '/') = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (snprintf(path, PATH_MAX, "%s%s", self, places[i]) < PATH_MAX &&
		    !access(path, X_OK))
			return path;

	return DAEMON;
}

static int spawn(const struct daemon_launch *launch, const char *port, pid_t *pid)
{
	const char *const argv[] = { DAEMON, "--port", port, launch->option, launch->value, NULL };
	char path[PATH_MAX];

	/* Were SIGCHLD ignored, as a parent can arrange, the exit status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	return -posix_spawnp(pid, find_daemon(path), launch->actions, launch->attributes,
			     (char *const *)argv, environ);
}

int daemon_spawn(struct cli *cli, const struct daemon_launch *launch, pid_t *pid)
{
	char *port;
	int err;

	if (asprintf(&port, "sim:%s", launch->spec) < 0)
		return fail_no_memory(cli);
	err = spawn(launch, port, pid);
	free(port);
	if (err)
		return fail(cli, XPLORER_ERR_NO_DAEMON,
			    "It has to be beside xplorer, in ../sbin or on the PATH.",
			    "cannot start " DAEMON ": %s", strerror(-err));
	return 0;
}
