// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/cli/session/session.h"

#include "tools/cli/output/progress.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/private-daemon.h"

static bool is_cancelled(void *data)
{
	(void)data;

	return interrupt_requested();
}

static int connect_handle(struct cli *cli)
{
	int fd, err;

	if (!cli->options[OPTION_SIM])
		return check_call(cli,
				  xplorer_connect(cli->xp, cli->options[OPTION_SOCKET], cli->cart));

	err = private_daemon_start(cli, cli->options[OPTION_SIM], &fd);
	if (err)
		return err;

	return check_call(cli, xplorer_connect_fd(cli->xp, fd, cli->cart));
}

int session_make_handle(struct cli *cli)
{
	if (cli->xp)
		return 0;

	cli->xp = xplorer_new();
	if (!cli->xp)
		return fail_no_memory(cli);

	xplorer_set_cancel_handler(cli->xp, is_cancelled, NULL);
	xplorer_set_progress_handler(cli->xp, progress_update, NULL);

	return 0;
}

int session_open(struct cli *cli)
{
	int err;

	if (cli->connected)
		return 0;

	err = check_interrupt(cli);
	if (err)
		return err;

	err = session_make_handle(cli);
	if (err)
		return err;

	err = connect_handle(cli);
	if (err)
		return err;
	cli->connected = true;

	return check_call(cli, xplorer_set_method(cli->xp, cli->method));
}

uint64_t session_get_count(struct cli *cli, enum xplorer_counter counter)
{
	uint64_t value;

	if (xplorer_get_counter(cli->xp, counter, &value))
		return 0;
	return value;
}

int session_get_event_fd(struct cli *cli, int *fd)
{
	*fd = xplorer_get_event_fd(cli->xp);
	if (*fd < 0)
		return check_call(cli, *fd);

	return 0;
}

int session_next_event(struct cli *cli, struct xplorer_event **event)
{
	const int count = xplorer_event_next(cli->xp, event);

	if (count <= 0)
		*event = NULL;
	if (count < 0)
		return check_call(cli, count);

	return 0;
}

int session_close(struct cli *cli)
{
	progress_erase();
	xplorer_free(cli->xp);
	cli->xp = NULL;
	cli->connected = false;

	return private_daemon_wait(cli);
}
