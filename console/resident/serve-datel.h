/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The console's half of link-datel.h, for the monitor and the hook. */
#ifndef CONSOLE_RESIDENT_SERVE_DATEL_H
#define CONSOLE_RESIDENT_SERVE_DATEL_H

#include "console/datel-port.h"
#include "console/resident/link-datel.h"

#include <stdbool.h>

/* What a command leaves for its caller to do or to know. */
enum datel_link_outcome {
	DATEL_LINK_NO_CHANGE,
	DATEL_LINK_FROZEN,
	DATEL_LINK_THAWED,
	DATEL_LINK_WRITTEN,
	DATEL_LINK_DAMAGED, /* a write has left wrong bytes, or only a part */
};

static inline __attribute__((always_inline)) bool datel_link_takes(uint8_t byte)
{
	return byte == DATEL_LINK_PREFIX || byte == DATEL_QUESTION || byte == DATEL_GREETING;
}

static inline __attribute__((always_inline)) bool datel_link_is_offered(void)
{
	return *datel_link_strobe & 1 && datel_link_takes(datel_in);
}

/* Serves the command or the question that is offered. */
enum datel_link_outcome datel_link_serve(void);

/* Whoever uses the above has this function too. */
void monitor_flush_cache(void);

#endif
