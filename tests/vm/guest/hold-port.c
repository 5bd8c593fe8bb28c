// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * hold-port [exclusively]: claims /dev/parport0 as another program would, and leaves a child
 * holding it, whose process id it prints.
 */
#include <fcntl.h>
#include <linux/ppdev.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

int main(int argc, char **argv)
{
	const int fd = open("/dev/parport0", O_RDWR);
	pid_t holder;

	CHECK(fd >= 0);
	if (argc > 1) {
		CHECK(!strcmp(argv[1], "exclusively"));
		CHECK(!try_ioctl(fd, PPEXCL, NULL));
	}
	CHECK(!try_ioctl(fd, PPCLAIM, NULL));

	holder = fork();
	CHECK(holder >= 0);
	if (!holder)
		pause();
	printf("%d\n", holder);
	return 0;
}
