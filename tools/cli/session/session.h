/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The connection to the daemon. */
#ifndef TOOLS_CLI_SESSION_SESSION_H
#define TOOLS_CLI_SESSION_SESSION_H

#include "tools/cli/cli.h"

/* Makes cli->xp, unless it exists. That is enough for the library's calls that need no daemon. */
int session_make_handle(struct cli *cli);

/* Connects cli->xp as the global options say, unless it is connected. */
int session_open(struct cli *cli);

/* One of the daemon's counters, or 0 if an older daemon lacks it. */
uint64_t session_get_count(struct cli *cli, enum xplorer_counter counter);

/* The descriptor that polls readable while an event waits. */
int session_get_event_fd(struct cli *cli, int *fd);

/* Never blocks. *@event is NULL if none is ready, and otherwise the caller frees it. */
int session_next_event(struct cli *cli, struct xplorer_event **event);

/* Ends what session_open() began, if anything. Fails if the private daemon did. */
int session_close(struct cli *cli);

#endif
