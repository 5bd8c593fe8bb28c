/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SIGINT and SIGTERM: the first asks the command to stop, a second ends the process. */
#ifndef TOOLS_CLI_SESSION_INTERRUPT_H
#define TOOLS_CLI_SESSION_INTERRUPT_H

#include <poll.h>
#include <signal.h>
#include <stdbool.h>

/* From here on, blocking system calls fail with EINTR at the first signal. */
void interrupt_catch(void);

bool interrupt_requested(void);

/* Holds the signals back until sigprocmask() restores @before. */
void interrupt_hold(sigset_t *before);

/* As poll(), but a signal that has come already makes it fail with EINTR too. */
int interrupt_poll(struct pollfd *fds, size_t count, int timeout_ms);

/* Waits until @fd is readable. Returns 0, or -1 with errno, which is EINTR after a signal. */
int interrupt_await_input(int fd);

#endif
