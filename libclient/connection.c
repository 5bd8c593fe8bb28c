// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding the daemon, and saying why that failed. */
#include "libclient/handle.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

/* A daemon whose backlog stays full for this long is not accepting. */
#define CONNECT_TIMEOUT_S 5

void xp_disconnect(struct xplorer *xp)
{
	if (xp->socket < 0)
		return;

	/* A forked child's copy of the socket would keep it in the set. */
	if (xp->poll_fd >= 0)
		epoll_ctl(xp->poll_fd, EPOLL_CTL_DEL, xp->socket, NULL);
	close(xp->socket);
	xp->socket = -1;
	xp->input_start = 0;
	xp->input_end = 0;
}

int xplorer_connect_fd(struct xplorer *xp, int fd, unsigned int cart)
{
	struct message m = { MESSAGE_HELLO, .word = { [HELLO_MAGIC] = MESSAGE_MAGIC,
						      [HELLO_OLDEST_VERSION] = MESSAGE_VERSION,
						      [HELLO_NEWEST_VERSION] = MESSAGE_VERSION,
						      [HELLO_CART] = cart } };
	int err;

	xp_disconnect(xp);
	if (fd < 0)
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "%d is no file descriptor", fd);
	xp->socket = fd;

	err = xp_greet(xp, &m);
	if (!err)
		err = xp_watch_socket(xp);
	if (err) {
		xp_disconnect(xp);
		return err;
	}

	xp->console = m.word[HELLO_REPLY_CONSOLE];
	return 0;
}

enum xplorer_console xplorer_get_console(const struct xplorer *xp)
{
	return xp->console;
}

static const char *hint_for_no_daemon(const char *path)
{
	if (strcmp(path, XPLORER_DEFAULT_SOCKET) != 0)
		return "Start xplorerd there, or a simulated console with `xplorer sim start`, or try --sim.";

	return "Start xplorerd (`sudo systemctl start xplorerd.socket`), set $XPLORER_SOCKET to a daemon of your own, or try --sim.";
}

static int fail_to_connect(struct xplorer *xp, const char *path, int cause)
{
	errno = cause;
	switch (cause) {
	case EACCES:
	case EPERM:
		return xp_fail(
			xp, XPLORER_ERR_PERMISSION,
			"Join the group with `sudo adduser $USER xplorer`, then log in again.",
			"no permission to use the daemon's socket %s", path);
	case ENOENT:
	case ECONNREFUSED:
	case EAGAIN:
		return xp_fail(xp, XPLORER_ERR_NO_DAEMON, hint_for_no_daemon(path),
			       "no daemon answers at %s", path);
	default:
		return xp_fail(xp, XPLORER_ERR_SYSTEM, "Check --socket and $XPLORER_SOCKET.",
			       "cannot connect to %s: %m", path);
	}
}

int xplorer_connect(struct xplorer *xp, const char *path, unsigned int cart)
{
	const struct timeval timeout = { .tv_sec = CONNECT_TIMEOUT_S };
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd, err;

	xp_disconnect(xp);
	if (!path)
		path = secure_getenv("XPLORER_SOCKET");
	if (!path || !*path)
		path = XPLORER_DEFAULT_SOCKET;
	if (strlen(path) >= sizeof(address.sun_path))
		return fail_to_connect(xp, path, ENAMETOOLONG);
	memcpy(address.sun_path, path, strlen(path) + 1);

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return fail_to_connect(xp, path, errno);

	if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout)) ||
	    TEMP_FAILURE_RETRY(connect(fd, (struct sockaddr *)&address, sizeof(address)))) {
		err = fail_to_connect(xp, path, errno);
		close(fd);
		return err;
	}
	return xplorer_connect_fd(xp, fd, cart);
}
