// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kernel's v2 ioctls, which every Linux since 5.10 has; libgpiod's interface differs between
 * distributions. Inputs and outputs are two requests, so that a new configuration of the inputs
 * cannot disturb an output.
 */
#include "daemon/port/gpio/lines.h"
#include "daemon/base/util.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define INPUT_COUNT (SIGNAL_COUNT - FIRST_INPUT)

/* The size of the kernel's queue, so that one read empties it. */
#define MAX_EVENTS 16

static int call(int fd, unsigned long request, void *arg)
{
	if (ioctl(fd, request, arg))
		return -errno;
	return 0;
}

/* A request that fails does not tell for which line. */
static int check_free(struct lines *lines, int chip_fd, const struct wiring *wiring)
{
	int err;

	for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++) {
		struct gpio_v2_line_info info = { .offset = wiring->lines[signal] };

		lines->refused = signal;
		if (info.offset >= lines->count)
			return -ERANGE;

		err = call(chip_fd, GPIO_V2_GET_LINEINFO_IOCTL, &info);
		if (err)
			return err;

		if (info.flags & GPIO_V2_LINE_FLAG_USED) {
			memcpy(lines->holder, info.consumer, sizeof(lines->holder));
			return -EBUSY;
		}
	}
	return 0;
}

static int request(int chip_fd, const uint32_t *offsets, uint32_t count, uint64_t flags, int *fd)
{
	struct gpio_v2_line_request wanted = { .consumer = "xplorerd",
					       .config.flags = flags,
					       .num_lines = count,
					       .event_buffer_size = MAX_EVENTS };
	int err;

	memcpy(wanted.offsets, offsets, count * sizeof(*offsets));
	err = call(chip_fd, GPIO_V2_GET_LINE_IOCTL, &wanted);
	if (err)
		return err;

	*fd = wanted.fd;
	return 0;
}

static int request_all(struct lines *lines, int chip_fd, const struct wiring *wiring)
{
	struct gpiochip_info chip;
	int err;

	err = call(chip_fd, GPIO_GET_CHIPINFO_IOCTL, &chip);
	if (err)
		return err;
	memcpy(lines->label, chip.label, sizeof(lines->label));
	lines->count = chip.lines;

	err = check_free(lines, chip_fd, wiring);
	if (err)
		return err;

	err = request(chip_fd, wiring->lines + FIRST_INPUT, INPUT_COUNT, GPIO_V2_LINE_FLAG_INPUT,
		      &lines->inputs_fd);
	if (err)
		return err;

	err = request(chip_fd, wiring->lines, FIRST_INPUT, GPIO_V2_LINE_FLAG_OUTPUT,
		      &lines->outputs_fd);
	if (err)
		close(lines->inputs_fd);
	return err;
}

int lines_open(struct lines *lines, const char *path, const struct wiring *wiring)
{
	const int chip_fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	int err;

	*lines = (struct lines){ 0 };
	if (chip_fd < 0)
		return -errno;

	err = request_all(lines, chip_fd, wiring);
	close(chip_fd);
	return err;
}

void lines_close(struct lines *lines)
{
	close(lines->outputs_fd);
	close(lines->inputs_fd);
}

int lines_set(const struct lines *lines, uint32_t mask, uint32_t levels)
{
	struct gpio_v2_line_values values = { .mask = mask, .bits = levels };

	return call(lines->outputs_fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

int lines_get(const struct lines *lines, uint8_t *nibble)
{
	struct gpio_v2_line_values values = { .mask = (1U << INPUT_COUNT) - 1 };
	int err;

	err = call(lines->inputs_fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
	if (err)
		return err;

	*nibble = values.bits;
	return 0;
}

int lines_watch_ack(const struct lines *lines, bool watch)
{
	struct gpio_v2_line_config config = { .flags = GPIO_V2_LINE_FLAG_INPUT };

	if (watch) {
		config.num_attrs = 1;
		config.attrs[0].mask = 1U << (SIGNAL_ACK - FIRST_INPUT);
		config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS;
		config.attrs[0].attr.flags = config.flags | GPIO_V2_LINE_FLAG_EDGE_RISING;
	}
	return call(lines->inputs_fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config);
}

int lines_await_ack(const struct lines *lines, uint32_t ns)
{
	struct pollfd inputs = { .fd = lines->inputs_fd, .events = POLLIN };
	const struct timespec timeout = to_timespec(ns);
	struct gpio_v2_line_event events[MAX_EVENTS];

	if (ppoll(&inputs, 1, &timeout, NULL) < 0 && errno != EINTR)
		return -errno;
	if (inputs.revents && read(inputs.fd, events, sizeof(events)) < 0)
		return -errno;
	return 0;
}
