// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A client in an event loop: shows the console's state and a byte of its memory as they change,
 * until it gets a line, or the end, on standard input.
 *
 *     cc monitor.c -lxplorer -o monitor && ./monitor 80100000
 */
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <xplorer.h>

#define INTERVAL_MS 20

static int complain(const struct xplorer *xp)
{
	fprintf(stderr, "monitor: %s\n  %s\n", xplorer_error_message(xp), xplorer_error_hint(xp));

	return EXIT_FAILURE;
}

/* One wake-up can stand for several events, or for none. */
static int show_events(struct xplorer *xp)
{
	struct xplorer_event *event;
	int got;

	while ((got = xplorer_event_next(xp, &event)) > 0) {
		size_t len;
		const uint8_t *data = xplorer_event_get_data(event, &len);

		if (xplorer_event_get_type(event) == XPLORER_EVENT_STATE)
			printf("state %s\n", xplorer_state_name(xplorer_event_get_state(event)));
		else if (xplorer_event_get_type(event) == XPLORER_EVENT_MEMORY)
			printf("value %u\n", data[0]);
		xplorer_event_free(event);
	}
	fflush(stdout);

	return got;
}

static int monitor(struct xplorer *xp, uint32_t address)
{
	struct pollfd sources[] = {
		{ .fd = STDIN_FILENO, .events = POLLIN },
		{ .fd = -1, .events = POLLIN },
	};

	if (xplorer_connect(xp, NULL, 0) < 0 || xplorer_subscribe(xp, XPLORER_EVENT_STATE) < 0 ||
	    xplorer_watch_add(xp, address, 1, INTERVAL_MS) < 0)
		return complain(xp);

	sources[1].fd = xplorer_get_event_fd(xp);
	if (sources[1].fd < 0)
		return complain(xp);

	while (!sources[0].revents) {
		if (poll(sources, 2, -1) < 0 && errno != EINTR) {
			perror("monitor: poll");
			return EXIT_FAILURE;
		}
		if (sources[1].revents && show_events(xp) < 0)
			return complain(xp);
	}

	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct xplorer *xp;
	int status;

	if (argc != 2) {
		fputs("usage: monitor HEXADDRESS\n", stderr);
		return 2;
	}

	xp = xplorer_new();
	if (!xp)
		return EXIT_FAILURE;

	status = monitor(xp, strtoul(argv[1], NULL, 16));
	xplorer_free(xp);

	return status;
}
