/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef DAEMON_BASE_LOG_H
#define DAEMON_BASE_LOG_H

#include <syslog.h>

/* Lines less urgent than @priority are dropped. Call it before any thread starts. */
void log_set_threshold(int priority);

/* Sends structured entries, if standard error is the journal. Call it before any thread starts. */
void log_prefer_journal(void);

/* @port names the port that the line is about, or is NULL. */
__attribute__((format(printf, 3, 4))) void log_line(int priority, const char *port,
						    const char *format, ...);

#endif
