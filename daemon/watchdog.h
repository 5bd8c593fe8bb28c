/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Feeds the service manager's watchdog for as long as the loop turns and no worker is stuck. */
#ifndef DAEMON_WATCHDOG_H
#define DAEMON_WATCHDOG_H

#include "daemon/server/server.h"

/* Sets *@timer to an event for the caller to free, if there is a watchdog. Returns 0 or -errno. */
int watchdog_start(struct server *server, struct event **timer);

#endif
