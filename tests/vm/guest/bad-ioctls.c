// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bad-ioctls ERRNO: makes every kind of call that deserves this errno. Each is one change to a
 * batch that is good, and whose first cycle would show on the pins.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

#define PAGE	       4096
#define UNMAPPED       0x10
#define KERNEL_ADDRESS 0xffffffff81000000
#define BYTES(n)       .len = (n), .buf = ADDRESS_OF(bytes)

struct call {
	int mode;
	unsigned long request;
	void *arg;
	struct xplorer_batch batch;
	struct xplorer_cycle cycles[XPLORER_MAX_CYCLES + 1];
};

static uint8_t bytes[XPLORER_MAX_BYTES + 1];
static struct call call;

static void prepare(void)
{
	size_t i;

	call = (struct call){
		.mode = O_RDWR,
		.request = XPLORER_IOC_RUN,
		.arg = &call.batch,
		.batch = { .cycles = ADDRESS_OF(call.cycles), .count = 2 },
	};
	for (i = 0; i < ARRAY_SIZE(call.cycles); i++)
		call.cycles[i].type = XPLORER_CYCLE_PAUSE;
	call.cycles[0].type = XPLORER_CYCLE_CONTROL;
	call.cycles[0].arg = XPLORER_LINE_INIT;
}

/* Makes the call, and prepares the next. Only a good one may move a pin or report progress. */
static void expect(int error, const char *what)
{
	const int fd = open(DEVICE, call.mode);
	int got;

	CHECK(fd >= 0);
	got = try_ioctl(fd, call.request, call.arg);
	if (got != error)
		errx(1, "%s: expected \"%s\", got \"%s\"", what, strerror(error), strerror(got));
	if ((read_pins() == PINS_IDLE) != !!error)
		errx(1, "%s: the pins are %04x", what, read_pins());
	if (call.cycles[0].stage != (error ? XPLORER_STAGE_UNTOUCHED : XPLORER_STAGE_COMPLETE))
		errx(1, "%s: the first cycle is at stage %d", what, call.cycles[0].stage);

	close(fd);
	prepare();
}

#define EXPECT(error, ...) ((__VA_ARGS__), expect(error, #__VA_ARGS__))
#define EXPECT_CYCLE(error, ...) \
	(call.cycles[1] = (struct xplorer_cycle){ __VA_ARGS__ }, expect(error, #__VA_ARGS__))

static void malformed(void)
{
	EXPECT(EINVAL, call.batch.count = 0);
	EXPECT(EINVAL, call.batch.flags = 1);
	EXPECT(EINVAL, call.batch.reserved[0] = 1);
	EXPECT(EINVAL, call.batch.reserved[3] = 1U << 31);

	EXPECT_CYCLE(EINVAL, .type = 0);
	EXPECT_CYCLE(EINVAL, .type = XPLORER_CYCLE_EXCHANGE_TX + 1);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .flags = XPLORER_CYCLE_HOLD << 1);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .flags = XPLORER_CYCLE_HOLD);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .flags = XPLORER_CYCLE_SUMMED);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .reserved = { 1, 0 });
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .reserved = { 0, 1 });
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, BYTES(0));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, BYTES(1));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .arg = XPLORER_MAX_PAUSE_NS + 1);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_PAUSE, .timeout_us = XPLORER_MAX_TIMEOUT_US + 1);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_TX, .len = 0);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_TX, BYTES(XPLORER_MAX_BYTES + 1));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_TX, BYTES(1), .arg = 1);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_RX_FAST, BYTES(3));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_CHECKSUM, BYTES(2));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_CHECKSUM, BYTES(4), .arg = 0x10000);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_CONTROL, .arg = 0x10);
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_WAIT, .arg = XPLORER_WAIT_FOR(0x10, 0));
	EXPECT_CYCLE(EINVAL, XPLORER_CYCLE_WAIT, .arg = XPLORER_WAIT_FOR(0, XPLORER_PIN_ACK));
}

static void too_big(void)
{
	EXPECT(0, call.batch.count = XPLORER_MAX_CYCLES);
	EXPECT(E2BIG, call.batch.count = XPLORER_MAX_CYCLES + 1);
	EXPECT(E2BIG, call.batch.count = UINT32_MAX);

	call.batch.count = 3;
	call.cycles[2] = (struct xplorer_cycle){ XPLORER_CYCLE_RX, BYTES(1) };
	EXPECT_CYCLE(E2BIG, XPLORER_CYCLE_RX, BYTES(XPLORER_MAX_BYTES));
}

static void bad_addresses(void)
{
	/* A read-only page with a good batch's cycles in it, and a hole behind it. */
	char *page = mmap(NULL, 2 * PAGE, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	const uintptr_t read_only = ADDRESS_OF(page), hole = read_only + PAGE;

	CHECK(page != MAP_FAILED);
	memcpy(page, call.cycles, sizeof(call.cycles));
	CHECK(!mprotect(page, PAGE, PROT_READ) && !mprotect(page + PAGE, PAGE, PROT_NONE));

	EXPECT(EFAULT, call.arg = NULL);
	EXPECT(EFAULT, call.request = XPLORER_IOC_INFO, call.arg = page);
	EXPECT(EFAULT, call.batch.cycles = UNMAPPED);
	EXPECT(EFAULT, call.batch.cycles = KERNEL_ADDRESS);
	EXPECT(EFAULT, call.batch.cycles = read_only);

	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_TX, .len = 1, .buf = 0);
	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_TX, .len = 1, .buf = KERNEL_ADDRESS);
	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_TX, .len = 2, .buf = hole - 1);
	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_RX, .len = 1, .buf = UNMAPPED);
	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_RX, .len = 1, .buf = read_only);
	EXPECT_CYCLE(EFAULT, XPLORER_CYCLE_DATA, .len = 1, .buf = read_only);
}

static void unknown_requests(void)
{
	EXPECT(ENOTTY, call.request = XPLORER_IOC_RUN + 1);
	EXPECT(ENOTTY, call.request = _IOW('p', _IOC_NR(XPLORER_IOC_RUN), __u64));
	EXPECT(ENOTTY, call.request = _IOR('p', _IOC_NR(XPLORER_IOC_RUN), struct xplorer_batch));
}

static void not_open_for_writing(void)
{
	EXPECT(EBADF, call.mode = O_RDONLY);
}

static const struct {
	const char *name;
	void (*run)(void);
} kinds[] = {
	{ "EINVAL", malformed },	   { "E2BIG", too_big },
	{ "EFAULT", bad_addresses },	   { "ENOTTY", unknown_requests },
	{ "EBADF", not_open_for_writing },
};

int main(int argc, char **argv)
{
	size_t i;

	prepare();
	expect(0, "the good batch");

	for (i = 0; argc == 2 && i < ARRAY_SIZE(kinds); i++) {
		if (!strcmp(argv[1], kinds[i].name)) {
			kinds[i].run();
			return 0;
		}
	}
	errx(2, "usage: bad-ioctls ERRNO");
}
