/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_SERVER_SOCKET_H
#define DAEMON_SERVER_SOCKET_H

#include "daemon/base/fault.h"

/* Listens at @path, for the daemon's user and group, and sets *@listener to the socket. */
int socket_listen(const char *path, int *listener, struct fault *fault);

/* Sets *@fd to the socket that a service manager has passed, or to -1. */
int socket_inherit(int *fd, struct fault *fault);

bool socket_is_connection(int fd);

#endif
