// SPDX-License-Identifier: GPL-2.0-or-later
/* uapi CASE: checks one promise of /dev/xplorer0, with a cart that sits in its menu. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/userfaultfd.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/vm/guest/device.h"

#define PNP_DRIVER "/sys/bus/pnp/drivers/parport_pc/"
#define PAGE	   4096
#define MARK	   0xa5

/* Half of the longest wait: what ends within it was not ended by its time-out. */
#define TIMEOUT_S (XPLORER_MAX_TIMEOUT_US / 2000000)

#define BUFFER(array) .len = sizeof(array), .buf = ADDRESS_OF(array)

static void remove_port(void)
{
	const int fd = open(PNP_DRIVER "unbind", O_WRONLY);
	const char *id;
	glob_t found;

	CHECK(fd >= 0 && !glob(PNP_DRIVER "00:*", 0, NULL, &found));
	id = strrchr(found.gl_pathv[0], '/') + 1;
	CHECK(write(fd, id, strlen(id)) > 0);
	globfree(&found);
	close(fd);
}

static void *map_page(int flags)
{
	void *page = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, flags | MAP_ANONYMOUS, -1, 0);

	CHECK(page != MAP_FAILED);
	return page;
}

/* The child's exit status is the batch's errno. */
static pid_t run_in_child(int fd, struct xplorer_cycle *cycles, unsigned int count)
{
	const pid_t child = fork();

	CHECK(child >= 0);
	if (!child)
		_exit(run_cycles(fd, cycles, count));
	return child;
}

static int wait_status(pid_t child)
{
	int status;

	CHECK(waitpid(child, &status, 0) == child);
	return status;
}

static bool is_runnable(pid_t child)
{
	char path[32], state;
	FILE *stat;

	snprintf(path, sizeof(path), "/proc/%d/stat", child);
	stat = fopen(path, "re");
	CHECK(stat && fscanf(stat, "%*s %*s %c", &state) == 1);
	fclose(stat);
	return state == 'R';
}

/* Returns when a child sleeps in the second of three cycles, which are in shared memory. */
static pid_t start_waiter(int fd, struct xplorer_cycle **shared)
{
	static uint8_t mark[] = { MARK }, reply[1];
	const struct xplorer_cycle cycles[] = {
		{ XPLORER_CYCLE_DATA, BUFFER(mark) },
		{ XPLORER_CYCLE_RX, BUFFER(reply), .timeout_us = XPLORER_MAX_TIMEOUT_US },
		{ .type = XPLORER_CYCLE_PAUSE },
	};
	pid_t child;

	*shared = memcpy(map_page(MAP_SHARED), cycles, sizeof(cycles));
	child = run_in_child(fd, *shared, ARRAY_SIZE(cycles));
	while (read_pins() != (PINS_IDLE | MARK) || is_runnable(child))
		usleep(1000);

	CHECK((*shared)[0].stage == XPLORER_STAGE_RUNNING);
	return child;
}

static void check_waiter_reported(const struct xplorer_cycle *cycles)
{
	CHECK(cycles[0].stage == XPLORER_STAGE_COMPLETE && cycles[0].done == 1);
	CHECK(cycles[1].stage == XPLORER_STAGE_BETWEEN && cycles[1].done == 0);
	CHECK(cycles[2].stage == XPLORER_STAGE_UNTOUCHED);
}

static void check_info(int fd, uint32_t features, enum xplorer_capture capture)
{
	struct xplorer_port_info info;
	size_t i;

	memset(&info, 0xff, sizeof(info));
	CHECK(!try_ioctl(fd, XPLORER_IOC_INFO, &info));
	CHECK(info.abi_version == XPLORER_ABI_VERSION && info.port == 0);
	CHECK(info.features == features && info.capture == capture);
	CHECK(info.cycle_types == (2U << XPLORER_CYCLE_EXCHANGE_TX) - (1U << XPLORER_CYCLE_TX));
	for (i = 0; i < ARRAY_SIZE(info.reserved); i++)
		CHECK(!info.reserved[i]);
}

static void info_auto_with_interrupt(int fd)
{
	check_info(fd, XPLORER_FEATURE_IRQ, XPLORER_CAPTURE_AUTO);
}

static void info_poll_without_interrupt(int fd)
{
	check_info(fd, 0, XPLORER_CAPTURE_POLL);
}

static void one_opener(int fd)
{
	CHECK(open(DEVICE, O_RDWR) < 0 && errno == EBUSY);
	close(fd);
	close(open_device());
}

static void idle_on_close(int fd)
{
	uint8_t mark[] = { MARK };
	struct xplorer_cycle cycles[] = {
		{ XPLORER_CYCLE_DATA, BUFFER(mark) },
		{ XPLORER_CYCLE_CONTROL, .arg = XPLORER_LINE_SEL | XPLORER_LINE_INIT },
	};

	CHECK(!run_cycles(fd, cycles, ARRAY_SIZE(cycles)));
	CHECK(read_pins() == (0x0700 | MARK));
	close(fd);
	CHECK(read_pins() == PINS_IDLE);
}

/* The kernel complains, and so fails the test, if a burst sleeps or returns with interrupts off. */
static void bursts(int fd)
{
	static uint8_t bytes[5][1001];
	struct xplorer_cycle cycles[] = {
		{ XPLORER_CYCLE_BURST_RX, BUFFER(bytes[0]), .arg = XPLORER_BURST(4, 0) },
		{ XPLORER_CYCLE_BURST_RX, BUFFER(bytes[1]), .arg = XPLORER_BURST(2, 875) },
		{ XPLORER_CYCLE_BURST_RX, BUFFER(bytes[2]), .arg = XPLORER_BURST(1, 0xffff) },
		{ XPLORER_CYCLE_BURST_RX, BUFFER(bytes[3]), .arg = XPLORER_BURST(4, 875) },
		{ XPLORER_CYCLE_BURST_RX, BUFFER(bytes[4]), .arg = XPLORER_BURST(4, 2900) },
	};

	CHECK(!run_cycles(fd, cycles, ARRAY_SIZE(cycles)));
	for (size_t i = 0; i < ARRAY_SIZE(cycles); i++)
		CHECK(cycles[i].stage == XPLORER_STAGE_COMPLETE && cycles[i].done == 1001);
	CHECK(read_pins() == PINS_IDLE);
}

/* The cart answers this command with one byte, and the batch asks for three. */
static void progress_on_timeout(int fd)
{
	uint8_t get_state[] = { 0x57, 0x57 }, reply[3] = { 0 };
	struct xplorer_cycle cycles[] = {
		{ XPLORER_CYCLE_TX, BUFFER(get_state), .timeout_us = XPLORER_MAX_TIMEOUT_US },
		{ XPLORER_CYCLE_RX, BUFFER(reply), .timeout_us = 1000000 },
		{ XPLORER_CYCLE_PAUSE, .done = 7, .stage = XPLORER_STAGE_COMPLETE },
	};

	CHECK(run_cycles(fd, cycles, ARRAY_SIZE(cycles)) == ETIMEDOUT);
	CHECK(cycles[0].stage == XPLORER_STAGE_COMPLETE && cycles[0].done == 2);
	CHECK(cycles[1].stage == XPLORER_STAGE_BETWEEN && cycles[1].done == 1 && reply[0] == 'X');
	CHECK(cycles[2].stage == XPLORER_STAGE_UNTOUCHED && cycles[2].done == 0);
}

/* The cart has nothing to say, so a batch that is accepted times out. */
static void fullest_batch(int fd)
{
	static uint8_t bytes[XPLORER_MAX_BYTES];
	struct xplorer_cycle rx = { XPLORER_CYCLE_RX, BUFFER(bytes), .timeout_us = 1000 };

	CHECK(run_cycles(fd, &rx, 1) == ETIMEDOUT);
}

/* In irq mode. The first batch ends on a cycle that needs the interrupt. */
static void interrupt_off_between_batches(int fd)
{
	uint8_t header[] = { 0x57, 0x54, 0x80, 0x08, 0, 0, 0, 0, 0, 2 }, bytes[2], verdict[4];
	struct xplorer_cycle cycles[] = {
		{ XPLORER_CYCLE_TX, BUFFER(header), .timeout_us = XPLORER_MAX_TIMEOUT_US },
		{ XPLORER_CYCLE_RX_FAST, BUFFER(bytes), .timeout_us = XPLORER_MAX_TIMEOUT_US },
		{ XPLORER_CYCLE_CHECKSUM, BUFFER(verdict), .timeout_us = XPLORER_MAX_TIMEOUT_US },
	};
	bool was_enabled;

	CHECK(!run_cycles(fd, cycles, 2));
	was_enabled = interrupt_is_enabled();

	cycles[2].arg = bytes[0] + bytes[1];
	CHECK(!run_cycles(fd, &cycles[2], 1) && !memcmp(verdict + 2, "OK", 2));
	CHECK(!was_enabled);
}

static void killed_while_waiting(int fd)
{
	struct xplorer_cycle *cycles;
	const pid_t child = start_waiter(fd, &cycles);

	CHECK(!kill(child, SIGKILL));
	CHECK(wait_status(child) == W_EXITCODE(0, SIGKILL));
	check_waiter_reported(cycles);
}

static volatile sig_atomic_t signals;

static void count_signal(int number)
{
	signals += number == SIGUSR1;
}

static void signalled_while_waiting(int fd)
{
	const struct sigaction action = { .sa_handler = count_signal };
	const struct itimerspec soon = { .it_value.tv_nsec = 100000000 };
	struct sigevent event = { .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1 };
	uint8_t reply[1];
	struct xplorer_cycle rx = { XPLORER_CYCLE_RX, BUFFER(reply), .timeout_us = 500000 };
	timer_t timer;

	CHECK(!sigaction(SIGUSR1, &action, NULL));
	CHECK(!timer_create(CLOCK_MONOTONIC, &event, &timer));
	CHECK(!timer_settime(timer, 0, &soon, NULL));
	CHECK(run_cycles(fd, &rx, 1) == ETIMEDOUT);
	CHECK(signals == 1);
}

static void removed_while_open(int fd)
{
	struct xplorer_cycle cycle = { .type = XPLORER_CYCLE_PAUSE };
	struct xplorer_port_info info;

	remove_port();
	CHECK(access(DEVICE, F_OK) && errno == ENOENT);
	CHECK(try_ioctl(fd, XPLORER_IOC_INFO, &info) == ENODEV);
	CHECK(run_cycles(fd, &cycle, 1) == ENODEV && cycle.stage == XPLORER_STAGE_UNTOUCHED);
}

static void removed_while_waiting(int fd)
{
	struct xplorer_cycle *cycles;
	const pid_t child = start_waiter(fd, &cycles);

	remove_port();
	CHECK(wait_status(child) == W_EXITCODE(ENODEV, 0));
	check_waiter_reported(cycles);
	CHECK(read_pins() == PINS_IDLE);
}

/* The cycles are in a page that does not arrive, as if from a file server that is down. */
static void removed_while_paging(int fd)
{
	void *page = map_page(MAP_PRIVATE);
	struct uffdio_api api = { .api = UFFD_API };
	struct uffdio_register range = { .range = { ADDRESS_OF(page), PAGE },
					 .mode = UFFDIO_REGISTER_MODE_MISSING };
	const int pager = syscall(SYS_userfaultfd, 0);
	struct uffd_msg fault;
	pid_t remover;

	CHECK(!try_ioctl(pager, UFFDIO_API, &api) && !try_ioctl(pager, UFFDIO_REGISTER, &range));

	remover = fork();
	CHECK(remover >= 0);
	if (!remover) {
		CHECK(read(pager, &fault, sizeof(fault)) == sizeof(fault));
		remove_port();
		_exit(0);
	}

	/* When the remover has exited no pager is left, and the page arrives empty. */
	close(pager);
	CHECK(run_cycles(fd, page, 1) == EINVAL);
	CHECK(wait_status(remover) == 0);
}

static const struct {
	const char *name;
	void (*run)(int fd);
} cases[] = {
	{ "info-auto-with-interrupt", info_auto_with_interrupt },
	{ "info-poll-without-interrupt", info_poll_without_interrupt },
	{ "one-opener", one_opener },
	{ "bursts", bursts },
	{ "idle-on-close", idle_on_close },
	{ "progress-on-timeout", progress_on_timeout },
	{ "fullest-batch", fullest_batch },
	{ "interrupt-off-between-batches", interrupt_off_between_batches },
	{ "killed-while-waiting", killed_while_waiting },
	{ "signalled-while-waiting", signalled_while_waiting },
	{ "removed-while-open", removed_while_open },
	{ "removed-while-waiting", removed_while_waiting },
	{ "removed-while-paging", removed_while_paging },
};

int main(int argc, char **argv)
{
	size_t i;

	alarm(TIMEOUT_S);
	for (i = 0; argc == 2 && i < ARRAY_SIZE(cases); i++) {
		if (!strcmp(argv[1], cases[i].name)) {
			cases[i].run(open_device());
			return 0;
		}
	}
	errx(2, "usage: uapi CASE");
}
