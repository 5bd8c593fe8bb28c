// SPDX-License-Identifier: GPL-2.0-or-later
/* An i386 program without libc that asks the cart for its state. It exits with the failed step. */
#include "kmod/uapi/xplorer.h"

enum {
	I386_EXIT = 1,
	I386_OPEN = 5,
	I386_IOCTL = 54,
	I386_O_RDWR = 2,
};

void start(void);

static const __u8 get_state[] = { 0x57, 0x57 };
static __u8 reply;
static struct xplorer_port_info info;
static struct xplorer_batch batch = { .count = 2 };
static struct xplorer_cycle cycles[] = {
	{ .type = XPLORER_CYCLE_TX, .len = sizeof(get_state), .timeout_us = 30000000 },
	{ .type = XPLORER_CYCLE_RX, .len = sizeof(reply), .timeout_us = 30000000 },
};

static long system_call(long number, long first, long second, long third)
{
	__asm__ volatile("int $0x80"
			 : "+a"(number)
			 : "b"(first), "c"(second), "d"(third)
			 : "memory");
	return number;
}

static int ask_state(void)
{
	const long fd = system_call(I386_OPEN, (long)"/dev/xplorer0", I386_O_RDWR, 0);

	if (fd < 0)
		return 1;
	if (system_call(I386_IOCTL, fd, XPLORER_IOC_INFO, (long)&info) ||
	    info.abi_version != XPLORER_ABI_VERSION)
		return 2;

	cycles[0].buf = (unsigned long)get_state;
	cycles[1].buf = (unsigned long)&reply;
	batch.cycles = (unsigned long)cycles;
	if (system_call(I386_IOCTL, fd, XPLORER_IOC_RUN, (long)&batch))
		return 3;

	if (reply != 'X' || cycles[1].done != 1)
		return 4;
	return 0;
}

void start(void)
{
	system_call(I386_EXIT, ask_state(), 0, 0);
}
