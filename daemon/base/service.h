/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the daemon tells a service manager. Without one, all of this does nothing. */
#ifndef DAEMON_BASE_SERVICE_H
#define DAEMON_BASE_SERVICE_H

#include <stdbool.h>

/* Until this is called, a manager is ignored. Call it before any thread starts. */
void service_attach(void);
bool service_is_attached(void);

/* Sends one of sd_notify()'s assignments, such as "READY=1". */
void service_notify(const char *state);

/*
 * Puts a port's state into the status line, and into the log if it changed. @port tells the
 * ports apart, and @name is for the reader. Any thread may call it.
 */
void service_describe(const void *port, const char *name, int priority, const char *text);

#endif
