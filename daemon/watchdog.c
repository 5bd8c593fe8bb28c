// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/watchdog.h"
#include "daemon/base/log.h"
#include "daemon/base/service.h"
#include "daemon/base/util.h"

#include <errno.h>
#include <systemd/sd-daemon.h>

#define US_PER_S (NS_PER_S / NS_PER_US)

/* More than the usual two, so that a busy machine may be late with most of them. */
#define FEEDS_PER_PERIOD 8

static void feed(evutil_socket_t fd __always_unused, short what __always_unused, void *data)
{
	const struct server *server = data;
	unsigned int i;

	for (i = 0; i < server->worker_count; i++) {
		if (worker_busy_ns(server->workers[i]) < WORKER_STUCK_NS)
			continue;

		log_line(LOG_CRIT, NULL, "the worker of cart %u has been stuck for %u s", i,
			 (unsigned int)(WORKER_STUCK_NS / NS_PER_S));
		service_notify("WATCHDOG=trigger");
		return;
	}
	service_notify("WATCHDOG=1");
}

int watchdog_start(struct server *server, struct event **timer)
{
	uint64_t us;

	if (sd_watchdog_enabled(0, &us) <= 0)
		return 0;

	us /= FEEDS_PER_PERIOD;
	*timer = event_new(server->base, -1, EV_PERSIST, feed, server);
	if (!*timer || event_add(*timer, &(struct timeval){ us / US_PER_S, us % US_PER_S }))
		return -ENOMEM;
	return 0;
}
