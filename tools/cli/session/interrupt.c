// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/interrupt.h"

#include <errno.h>
#include <poll.h>

#include "tools/cli/clock.h"

/* timeout(1) signals its child and then the whole group. Two signals this close count as one. */
#define REPEAT_MS 50

static volatile sig_atomic_t requested;

static void on_signal(int number)
{
	static int64_t first_ms;
	const int64_t now_ms = clock_ms();

	if (!requested) {
		requested = true;
		first_ms = now_ms;
	} else if (now_ms - first_ms > REPEAT_MS) {
		signal(number, SIG_DFL);
		raise(number);
	}
}

static void fill_set(sigset_t *set)
{
	sigemptyset(set);
	sigaddset(set, SIGINT);
	sigaddset(set, SIGTERM);
}

void interrupt_catch(void)
{
	struct sigaction action = { .sa_handler = on_signal };

	fill_set(&action.sa_mask);
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
}

bool interrupt_requested(void)
{
	return requested;
}

void interrupt_hold(sigset_t *before)
{
	sigset_t set;

	fill_set(&set);
	sigprocmask(SIG_BLOCK, &set, before);
}

int interrupt_poll(struct pollfd *fds, size_t count, int timeout_ms)
{
	const struct timespec timeout = { timeout_ms / 1000, timeout_ms % 1000 * 1000000L };
	sigset_t before;
	int ready = -1;

	interrupt_hold(&before);
	if (requested)
		errno = EINTR;
	else if (timeout_ms < 0)
		ready = ppoll(fds, count, NULL, &before);
	else
		ready = ppoll(fds, count, &timeout, &before);
	sigprocmask(SIG_SETMASK, &before, NULL);

	return ready;
}

int interrupt_await_input(int fd)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };

	if (interrupt_poll(&input, 1, -1) < 0)
		return -1;
	return 0;
}
