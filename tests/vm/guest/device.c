// SPDX-License-Identifier: GPL-2.0-or-later
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/io.h>
#include <sys/ioctl.h>

#include "tests/vm/guest/device.h"

#define CONTROL_IRQ 0x10

void check_failed(const char *file, int line, const char *condition)
{
	errx(1, "%s:%d: not true: %s (errno %d)", file, line, condition, errno);
}

int open_device(void)
{
	const int fd = open(DEVICE, O_RDWR);

	if (fd < 0)
		err(1, DEVICE);
	return fd;
}

int try_ioctl(int fd, unsigned long request, void *arg)
{
	if (ioctl(fd, request, arg))
		return errno;
	return 0;
}

int run_cycles(int fd, struct xplorer_cycle *cycles, unsigned int count)
{
	struct xplorer_batch batch = { .cycles = ADDRESS_OF(cycles), .count = count };

	return try_ioctl(fd, XPLORER_IOC_RUN, &batch);
}

unsigned int read_pins(void)
{
	CHECK(!ioperm(DATA_REGISTER, 3, 1));
	return (inb(CONTROL_REGISTER) & 0xf) << 8 | inb(DATA_REGISTER);
}

void wipe_port(void)
{
	CHECK(!ioperm(DATA_REGISTER, 3, 1));
	outb(0xff, DATA_REGISTER);
	outb(0, CONTROL_REGISTER);
}

bool interrupt_is_enabled(void)
{
	CHECK(!ioperm(DATA_REGISTER, 3, 1));
	return inb(CONTROL_REGISTER) & CONTROL_IRQ;
}
