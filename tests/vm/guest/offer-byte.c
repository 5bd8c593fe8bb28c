// SPDX-License-Identifier: GPL-2.0-or-later
/* offer-byte SECONDS: to a silent cart. Prints the CPU's share and the wake-ups a second. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "tests/vm/guest/device.h"

static double seconds(clockid_t clock)
{
	struct timespec now;

	CHECK(!clock_gettime(clock, &now));
	return now.tv_sec + now.tv_nsec / 1e9;
}

static long wakeups(void)
{
	struct rusage usage;

	CHECK(!getrusage(RUSAGE_SELF, &usage));
	return usage.ru_nvcsw;
}

int main(int argc, char **argv)
{
	uint8_t byte = 0;
	struct xplorer_cycle tx = { .type = XPLORER_CYCLE_TX, .len = 1, .buf = ADDRESS_OF(&byte) };
	const int fd = open_device();
	double cpu, wall;
	long before;

	CHECK(argc == 2);

	/* The first pass over any code costs an emulator its translation. */
	tx.timeout_us = 10000;
	CHECK(run_cycles(fd, &tx, 1) == ETIMEDOUT);

	tx.timeout_us = strtoul(argv[1], NULL, 10) * 1000000;
	before = wakeups();
	wall = seconds(CLOCK_MONOTONIC);
	cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
	CHECK(run_cycles(fd, &tx, 1) == ETIMEDOUT);
	cpu = seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu;
	wall = seconds(CLOCK_MONOTONIC) - wall;

	printf("%6.2f%% %5.0f\n", 100 * cpu / wall, (wakeups() - before) / wall);
	return 0;
}
