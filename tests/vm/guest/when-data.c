// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * when-data HEXBYTE COMMAND...: runs the command when the data lines show the byte. The command
 * has real-time priority, so a batch on the same CPU stays where it is until then.
 */
#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

#define TRIES 60000

int main(int argc, char **argv)
{
	const struct sched_param priority = { .sched_priority = 1 };
	int tries;

	CHECK(argc > 2);
	CHECK(!sched_setscheduler(0, SCHED_FIFO, &priority));

	for (tries = 0; (read_pins() & 0xff) != strtoul(argv[1], NULL, 16); tries++) {
		CHECK(tries < TRIES);
		usleep(1000);
	}

	execvp(argv[2], argv + 2);
	err(1, "%s", argv[2]);
}
