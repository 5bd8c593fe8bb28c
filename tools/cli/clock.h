/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TOOLS_CLI_CLOCK_H
#define TOOLS_CLI_CLOCK_H

#include <stdint.h>
#include <time.h>

/* It never goes back, and a signal handler may call it. */
static inline int64_t clock_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

#endif
