// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "tools/cli/command.h"
#include "tools/cli/output/report.h"
#include "tools/cli/session/interrupt.h"
#include "tools/cli/session/session.h"

/* The daemon's socket must not get the number of a closed stream. Using that stream still fails. */
static int fill_closed_streams(void)
{
	static const int wrong_way[] = {
		[STDIN_FILENO] = O_WRONLY,
		[STDOUT_FILENO] = O_RDONLY,
		[STDERR_FILENO] = O_RDONLY,
	};

	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", wrong_way[fd]) < 0)
			return -1;

	return 0;
}

int main(int argc, char **argv)
{
	struct cli cli = { 0 };
	int err;

	if (fill_closed_streams())
		return EXIT_FAILURE;

	setvbuf(stderr, NULL, _IOLBF, 0);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	interrupt_catch();

	err = options_parse(&cli, argc, argv);
	if (!err)
		err = cli.command->run(&cli);
	/* Flush now: closing the session would overwrite the errno of a failed write. */
	if (!err)
		report_flush(&cli);
	session_close(&cli);

	return report_finish(&cli);
}
