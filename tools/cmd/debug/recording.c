// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cmd/debug/recording.h"

#include <errno.h>
#include <stdio.h>

#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"
#include "tools/cli/terminal/terminal.h"

static int take_stop(struct cli *cli, struct recording *recording,
		     const struct xplorer_event *event)
{
	const enum xplorer_stop stop = xplorer_event_get_stop(event);
	const int err = terminal_check_gone(cli, event);

	if (err)
		return err;

	if (stop == XPLORER_STOP_GONE)
		fputs("xplorer: the console was reset, or runs another program\n", stderr);
	else if (stop == XPLORER_STOP_EXIT)
		fputs("xplorer: the program has exited\n", stderr);
	else if (stop == XPLORER_STOP_CRASH)
		fputs("xplorer: the program has crashed; `xplorer regs` shows where\n", stderr);
	else
		fputs("xplorer: the program is stopped, until `xplorer gdb` lets it go\n", stderr);
	recording->is_complete = true;
	return 0;
}

static int take_event(struct cli *cli, struct recording *recording)
{
	struct xplorer_event *event;
	int err = session_next_event(cli, &event);

	if (err || !event)
		return err;

	if (xplorer_event_get_type(event) == XPLORER_EVENT_STOP)
		err = take_stop(cli, recording, event);
	else
		err = recording->take(cli, recording, event);
	xplorer_event_free(event);
	return err;
}

static int follow(struct cli *cli, struct recording *recording)
{
	struct pollfd events = { .events = POLLIN };
	int err, ready;

	/* Only now, since a stop from before the start would be of the monitor's last visit. */
	err = check_call(cli, xplorer_subscribe(cli->xp, XPLORER_EVENT_STOP));
	if (err)
		return err;

	err = session_get_event_fd(cli, &events.fd);
	while (!err && !recording->is_complete) {
		ready = interrupt_poll(&events, 1, recording->silence_ms);
		if (ready < 0 && errno != EINTR)
			return fail_system(cli, "wait for", "the program");
		if (ready <= 0)
			return 0;

		err = take_event(cli, recording);
	}
	return err;
}

int recording_run(struct cli *cli, struct recording *recording)
{
	int err;

	err = session_open(cli);
	if (err)
		return err;

	err = check_call(cli, recording->start(cli, recording));
	if (err)
		return err;

	err = follow(cli, recording);
	if (err)
		return err;

	/*
	 * Ctrl-C must not cancel this.
	 * If it fails, the daemon tidies up when the console answers.
	 */
	xplorer_set_cancel_handler(cli->xp, NULL, NULL);
	xplorer_record_stop(cli->xp);
	return 0;
}
