// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The cable between the kernel's gpio-sim and the guest's parallel port, behind which the simulator
 * stands. gpio-sim tells nobody when a line changes, so this is preloaded into the daemon, and
 * carries the levels over around each of its calls. Those reach the kernel unchanged.
 *
 * $GPIO_SIM is the chip's folder in sysfs. The file /tmp/woken appears when an event ends a sleep.
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

#define SLICE_NS 200000

/*
 * The wiring of docs/reference/gpio.md: D0 to D7 and /SEL, then bits 4 to 7 of the status register.
 */
static const unsigned int output_lines[] = { 17, 18, 27, 22, 23, 24, 25, 4, 12 };
static const unsigned int input_lines[] = { 16, 20, 5, 21 };

#define SEL		 0x100
#define STATUS_INVERTED	 0x80
#define CONTROL_SEL_LOW	 0x0c
#define CONTROL_SEL_HIGH 0x04

static int value_fds[ARRAY_SIZE(output_lines)], pull_fds[ARRAY_SIZE(input_lines)];
static unsigned int outputs, inputs;

static int open_attribute(unsigned int line, const char *name, int mode)
{
	char path[256];
	int fd;

	snprintf(path, sizeof(path), "%s/sim_gpio%u/%s", getenv("GPIO_SIM"), line, name);
	fd = open(path, mode);
	CHECK(fd >= 0);
	return fd;
}

static void pull(size_t input, bool high)
{
	const char *word = high ? "pull-up" : "pull-down";

	CHECK(pwrite(pull_fds[input], word, strlen(word), 0) > 0);
}

__attribute__((constructor)) static void plug_in(void)
{
	CHECK(!ioperm(DATA_REGISTER, 3, 1));
	outb(0, DATA_REGISTER);
	outb(CONTROL_SEL_LOW, CONTROL_REGISTER);

	for (size_t i = 0; i < ARRAY_SIZE(output_lines); i++)
		value_fds[i] = open_attribute(output_lines[i], "value", O_RDONLY);
	for (size_t i = 0; i < ARRAY_SIZE(input_lines); i++) {
		pull_fds[i] = open_attribute(input_lines[i], "pull", O_WRONLY);
		pull(i, false);
	}
}

static void drive(unsigned int levels)
{
	const unsigned int changing = outputs ^ levels;

	outputs = levels;
	if (changing & ~SEL)
		outb(levels, DATA_REGISTER);
	if (changing & SEL)
		outb(levels & SEL ? CONTROL_SEL_HIGH : CONTROL_SEL_LOW, CONTROL_REGISTER);
}

/* In two steps: the lines that rise, and a whole access later those that fall. */
static void carry_outputs(void)
{
	unsigned int levels = 0;
	char digit;

	for (size_t i = 0; i < ARRAY_SIZE(output_lines); i++) {
		CHECK(pread(value_fds[i], &digit, 1, 0) == 1);
		levels |= (digit == '1') << i;
	}
	drive(outputs | levels);
	drive(levels);
}

static void carry_inputs(void)
{
	const unsigned int levels = (inb(STATUS_REGISTER) ^ STATUS_INVERTED) >> 4;

	for (size_t i = 0; i < ARRAY_SIZE(input_lines); i++)
		if ((inputs ^ levels) >> i & 1)
			pull(i, levels >> i & 1);
	inputs = levels;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list args;
	void *arg;
	int result;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);

	if (request == GPIO_V2_LINE_GET_VALUES_IOCTL)
		carry_inputs();
	result = syscall(SYS_ioctl, fd, request, arg);
	if (request == GPIO_V2_LINE_SET_VALUES_IOCTL && !result)
		carry_outputs();
	return result;
}

/* The daemon's only ppoll() is its wait for /ACK. The cart's lines must move during it. */
int ppoll(struct pollfd *fds, nfds_t nfds, const struct timespec *timeout,
	  const sigset_t *ss __attribute__((unused)))
{
	int ready = 0;

	for (long left_ns = timeout->tv_nsec; left_ns > 0 && !ready; left_ns -= SLICE_NS) {
		struct timespec slice = { .tv_nsec = SLICE_NS };

		carry_inputs();
		ready = syscall(SYS_ppoll, fds, nfds, &slice, NULL, 0);
	}

	if (ready > 0)
		close(creat("/tmp/woken", 0644));
	return ready;
}
