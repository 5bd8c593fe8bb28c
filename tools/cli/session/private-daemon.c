// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/private-daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/spawn-daemon.h"

/*
 * In its own process group, Ctrl-C reaches it only as a cancel. That makes it a background job,
 * which `stty tostop` would stop at its first message unless it blocks SIGTTOU.
 */
static int spawn(struct cli *cli, const char *spec, int fd, pid_t *pid)
{
	char fd_text[16];
	posix_spawnattr_t attributes;
	const struct daemon_launch launch = { spec, "--client-fd", fd_text, NULL, &attributes };
	sigset_t blocked;
	int err;

	snprintf(fd_text, sizeof(fd_text), "%d", fd);
	sigemptyset(&blocked);
	sigaddset(&blocked, SIGTTOU);

	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &blocked);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
	err = daemon_spawn(cli, &launch, pid);
	posix_spawnattr_destroy(&attributes);
	return err;
}

int private_daemon_start(struct cli *cli, const char *spec, int *fd)
{
	int ends[2], err;
	pid_t pid;

	if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends))
		return fail_system(cli, "start", DAEMON);

	fcntl(ends[0], F_SETFD, FD_CLOEXEC);
	err = spawn(cli, spec, ends[1], &pid);
	close(ends[1]);
	if (err) {
		close(ends[0]);
		return err;
	}

	cli->private_daemon = pid;
	*fd = ends[0];
	return 0;
}

int private_daemon_wait(struct cli *cli)
{
	pid_t pid = cli->private_daemon;
	int status;

	if (!pid)
		return 0;

	cli->private_daemon = 0;
	if (TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)) < 0)
		return fail_system(cli, "wait for", DAEMON);
	if (WIFSIGNALED(status))
		return fail(cli, XPLORER_ERR_DISCONNECTED,
			    "The simulator's files were not written.", DAEMON " died: %s",
			    strsignal(WTERMSIG(status)));
	if (!WEXITSTATUS(status))
		return 0;

	/* The daemon has printed its reason. If the command failed too, that message is kept. */
	if (WEXITSTATUS(status) == EXIT_USAGE)
		fail_silently(cli, EXIT_USAGE, XPLORER_ERR_INVALID,
			      "the simulator refused its SPEC; standard error has the reason");
	else if (!cli->failure.status)
		fail_silently(cli, EXIT_FAILURE, XPLORER_ERR_SYSTEM,
			      "the simulator could not finish; standard error has the reason");

	return cli->failure.error;
}
