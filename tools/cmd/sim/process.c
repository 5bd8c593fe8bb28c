// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/sim/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/spawn-daemon.h"

#define POLL_MS 10

/* No line of the daemon's is longer. */
#define LOG_LINE_SIZE 1100

#define HINT_START "`xplorer sim start` starts one."

/* Returns the process that listens at @path, or 0. */
static pid_t listener_at(const char *path)
{
	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct ucred peer = { 0 };
	socklen_t size = sizeof(peer);

	if (fd < 0)
		return 0;

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (!connect(fd, (const struct sockaddr *)&address, sizeof(address)))
		getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size);
	close(fd);

	return peer.pid;
}

/* The tool's own streams stay out of it, or whoever reads them would wait for the daemon's end. */
static int spawn(struct cli *cli, const char *socket, const char *spec, int log_fd, pid_t *pid)
{
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	const struct daemon_launch launch = { spec, "--socket", socket, &actions, &attributes };
	int err;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, log_fd, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, log_fd, STDERR_FILENO);
	posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
	err = daemon_spawn(cli, &launch, pid);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&actions);
	return err;
}

static void name_log(const char *socket, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s.log", socket);
}

static off_t log_size(const char *socket)
{
	char path[PATH_MAX];
	struct stat file;

	name_log(socket, path);
	if (stat(path, &file))
		return 0;
	return file.st_size;
}

/* A message is one line. An indented line behind it is its hint. */
static void read_last_message(FILE *log, char cause[LOG_LINE_SIZE], char hint[LOG_LINE_SIZE])
{
	static const char prefix[] = DAEMON ": ";
	char line[LOG_LINE_SIZE];

	while (fgets(line, sizeof(line), log)) {
		const char *text = line + strspn(line, " ");

		line[strcspn(line, "\n")] = '\0';
		if (text > line) {
			snprintf(hint, LOG_LINE_SIZE, "%s", text);
			continue;
		}
		if (!strncmp(text, prefix, strlen(prefix)))
			text += strlen(prefix);
		snprintf(cause, LOG_LINE_SIZE, "%s", text);
		*hint = '\0';
	}
}

/*
 * Deletes the log of a daemon that has ended.
 * Fails with its last message behind @offset, if any.
 */
static int take_log(struct cli *cli, const char *socket, off_t offset, int status)
{
	char path[PATH_MAX], cause[LOG_LINE_SIZE] = "", hint[LOG_LINE_SIZE] = "";
	FILE *log;

	name_log(socket, path);
	log = fopen(path, "re");
	if (!log)
		return 0;
	if (!fseeko(log, offset, SEEK_SET))
		read_last_message(log, cause, hint);
	fclose(log);
	unlink(path);

	if (!*cause)
		return 0;
	if (status == EXIT_USAGE)
		return fail_usage(cli, hint, "%s", cause);
	return fail(cli, XPLORER_ERR_SYSTEM, hint, "%s", cause);
}

static int await_listening(struct cli *cli, const char *socket, pid_t pid)
{
	int status, err;

	while (!waitpid(pid, &status, WNOHANG)) {
		if (listener_at(socket) == pid)
			return 0;

		err = check_interrupt(cli);
		if (err) {
			kill(pid, SIGTERM);
			return err;
		}
		poll(NULL, 0, POLL_MS);
	}

	err = take_log(cli, socket, 0, WEXITSTATUS(status));
	if (err)
		return err;
	return fail(cli, XPLORER_ERR_NO_DAEMON, "", DAEMON " ended as it started");
}

int sim_process_start(struct cli *cli, const char *socket, const char *spec)
{
	char log[PATH_MAX];
	int log_fd, err;
	pid_t pid;

	if (listener_at(socket))
		return fail(cli, XPLORER_ERR_BUSY,
			    "End it with `xplorer sim stop`, or choose another socket.",
			    "a daemon listens at %s already", socket);

	name_log(socket, log);
	log_fd = open(log, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
	if (log_fd < 0)
		return fail_system(cli, "write", log);

	err = spawn(cli, socket, spec, log_fd, &pid);
	close(log_fd);
	if (err) {
		unlink(log);
		return err;
	}

	return await_listening(cli, socket, pid);
}

/*
 * Its command line tells, also while the console is off and answers nothing. A daemon with a real
 * cart, or the ssh that forwards one, must get none of our signals.
 */
static bool serves_simulator_alone(pid_t pid)
{
	char path[64], *word = NULL;
	unsigned int ports = 0, simulated = 0;
	size_t size = 0;
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/cmdline", pid);
	file = fopen(path, "re");
	if (!file)
		return false;

	while (getdelim(&word, &size, '\0', file) > 0) {
		ports += !strncmp(word, "--port", strlen("--port"));
		simulated += !strncmp(word, "sim:", strlen("sim:"));
	}
	free(word);
	fclose(file);

	return ports == 1 && simulated == 1;
}

int sim_process_signal(struct cli *cli, const char *socket, int number)
{
	const pid_t pid = listener_at(socket);

	if (!pid)
		return fail(cli, XPLORER_ERR_NO_DAEMON, HINT_START, "no daemon answers at %s",
			    socket);
	if (!serves_simulator_alone(pid))
		return fail(cli, XPLORER_ERR_UNSUPPORTED, "Check --socket and $XPLORER_SOCKET.",
			    "the daemon at %s serves something other than one simulated console",
			    socket);
	if (kill(pid, number))
		return fail_system(cli, "signal", DAEMON);

	return 0;
}

/* The daemon keeps its socket until its ports are closed. */
int sim_process_stop(struct cli *cli, const char *socket)
{
	/* What it has logged while it served is no reason why it could not stop. */
	const off_t logged = log_size(socket);
	int err = sim_process_signal(cli, socket, SIGTERM);

	while (!err && listener_at(socket)) {
		poll(NULL, 0, POLL_MS);
		err = check_interrupt(cli);
	}
	if (err)
		return err;

	return take_log(cli, socket, logged, EXIT_FAILURE);
}
