// SPDX-License-Identifier: GPL-2.0-or-later
/* hold-port: claims /dev/parport0 as another program would, and leaves a child holding it. */
#include <fcntl.h>
#include <linux/ppdev.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

int main(void)
{
	const int fd = open("/dev/parport0", O_RDWR);
	pid_t holder;

	CHECK(fd >= 0);
	CHECK(!try_ioctl(fd, PPCLAIM, NULL));

	holder = fork();
	CHECK(holder >= 0);
	if (!holder)
		pause();
	return 0;
}
