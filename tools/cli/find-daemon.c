// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/find-daemon.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/cli/report.h"

const char *find_daemon(char path[PATH_MAX])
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

int fail_to_start_daemon(struct cli *cli, int err)
{
	return fail(cli, XPLORER_ERR_NO_DAEMON,
		    "It has to be beside xplorer, in ../sbin or on the PATH.",
		    "cannot start " DAEMON ": %s", strerror(-err));
}
