// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/server/socket.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

/* A killed daemon leaves its socket behind. Anything else at the path is not ours to remove. */
static int clear_path(const struct sockaddr_un *address, struct fault *fault)
{
	const char *path = address->sun_path;
	struct stat file;
	bool dead;
	int fd;

	if (lstat(path, &file))
		return 0;
	if (!S_ISSOCK(file.st_mode))
		return fail(fault, XPLORER_ERR_INVALID, "Choose another --socket.",
			    "%s exists and is no socket", path);

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0)
		return fail(fault, XPLORER_ERR_SYSTEM, "", "cannot make a socket: %m");
	dead = connect(fd, (const struct sockaddr *)address, sizeof(*address)) &&
	       errno == ECONNREFUSED;
	close(fd);
	if (!dead)
		return fail(fault, XPLORER_ERR_BUSY, "Stop it, or choose another --socket.",
			    "another daemon listens at %s", path);

	unlink(path);
	return 0;
}

/* Returns a socket that listens at @address, or -1 with errno. */
static int bind_and_listen(const struct sockaddr_un *address)
{
	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	mode_t mask;
	int err, cause;

	if (fd < 0)
		return -1;

	/* The socket gets mode 0660 from the start, so nobody else can connect in between. */
	mask = umask(0117);
	err = bind(fd, (const struct sockaddr *)address, sizeof(*address));
	umask(mask);
	if (!err && !listen(fd, SOMAXCONN))
		return fd;

	cause = errno;
	close(fd);
	errno = cause;
	return -1;
}

int socket_listen(const char *path, int *listener, struct fault *fault)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX }, folder;
	int fd, err;

	if (!*path || strlen(path) >= sizeof(address.sun_path))
		return fail(fault, XPLORER_ERR_INVALID, "Choose another --socket.",
			    "a socket's path has 1 to %zu bytes", sizeof(address.sun_path) - 1);
	memcpy(address.sun_path, path, strlen(path) + 1);

	err = clear_path(&address, fault);
	if (err)
		return err;

	folder = address;
	if (!strcmp(path, XPLORER_DEFAULT_SOCKET))
		mkdir(dirname(folder.sun_path), 0755);

	fd = bind_and_listen(&address);
	if (fd < 0)
		return fail(fault, XPLORER_ERR_SYSTEM,
			    "Choose a --socket in a folder that you may write to.",
			    "cannot listen at %s: %m", path);

	*listener = fd;
	return 0;
}

int socket_inherit(int *fd, struct fault *fault)
{
	const int count = sd_listen_fds(0);

	*fd = -1;
	if (!count)
		return 0;

	/* Whoever can connect is trusted, so a network socket must be refused. */
	if (count != 1 || sd_is_socket_unix(SD_LISTEN_FDS_START, SOCK_STREAM, 1, NULL, 0) <= 0)
		return fail(fault, XPLORER_ERR_INVALID,
			    "Give xplorerd.socket one ListenStream= with a path, and Accept=no.",
			    "the service manager did not pass exactly one listening Unix socket");

	*fd = SD_LISTEN_FDS_START;
	return 0;
}

bool socket_is_connection(int fd)
{
	return sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, 0) > 0;
}
