// SPDX-License-Identifier: GPL-2.0-or-later
/* await-byte SECONDS: waits for a cart that has nothing to say, and prints the CPU's share. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/vm/guest/device.h"

static double seconds(clockid_t clock)
{
	struct timespec now;

	CHECK(!clock_gettime(clock, &now));
	return now.tv_sec + now.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
	uint8_t byte;
	struct xplorer_cycle rx = { .type = XPLORER_CYCLE_RX, .len = 1, .buf = ADDRESS_OF(&byte) };
	const int fd = open_device();
	double cpu, wall;

	CHECK(argc == 2);

	/* The first pass over any code costs an emulator its translation. */
	rx.timeout_us = 10000;
	CHECK(run_cycles(fd, &rx, 1) == ETIMEDOUT);

	rx.timeout_us = strtoul(argv[1], NULL, 10) * 1000000;
	wall = seconds(CLOCK_MONOTONIC);
	cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
	CHECK(run_cycles(fd, &rx, 1) == ETIMEDOUT);
	cpu = seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu;
	wall = seconds(CLOCK_MONOTONIC) - wall;

	printf("%.2f%%\n", 100 * cpu / wall);
	return 0;
}
