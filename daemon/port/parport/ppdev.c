// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/parportN, where no module can be loaded: one system call a port access. */
#include "daemon/port/parport/parport.h"

#include <glob.h>
#include <linux/ppdev.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CLAIM_TIMEOUT_NS (500 * NS_PER_MS)

#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

static void interrupt(int number __always_unused)
{
}

/* PPCLAIM sleeps for as long as a rival holds the port, and only a signal ends that. */
static int claim_or_give_up(int fd)
{
	const struct sigaction action = { .sa_handler = interrupt };
	const struct itimerspec alarm = { to_timespec(CLAIM_TIMEOUT_NS),
					  to_timespec(CLAIM_TIMEOUT_NS) };
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGALRM };
	timer_t timer;
	int err = 0;

	event.sigev_notify_thread_id = gettid();
	if (sigaction(SIGALRM, &action, NULL) || timer_create(CLOCK_MONOTONIC, &event, &timer))
		return -errno;

	if (timer_settime(timer, 0, &alarm, NULL) || ioctl(fd, PPCLAIM))
		err = -errno;
	timer_delete(timer);

	if (err == -EINTR)
		return -EBUSY;
	return err;
}

/* Counts the port's clients in the kernel whose driver's name matches @driver, as in "lp.0". */
static size_t count_clients(const struct port *port, const char *driver)
{
	char pattern[64];
	size_t count = 0;
	glob_t found;

	snprintf(pattern, sizeof(pattern), SYSFS_PORTS "%d/%s.*", port->number, driver);
	if (!glob(pattern, GLOB_NOSORT, NULL, &found))
		count = found.gl_pathc;
	globfree(&found);
	return count;
}

static int64_t clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/*
 * The boot clock runs on in a suspend, and the monotonic clock does not. Time passes between two
 * readings, so their order decides which way the difference errs.
 */
static int64_t suspended_ns_at_most(void)
{
	const int64_t awake_ns = clock_ns(CLOCK_MONOTONIC);

	return clock_ns(CLOCK_BOOTTIME) - awake_ns;
}

static int64_t suspended_ns_at_least(void)
{
	const int64_t total_ns = clock_ns(CLOCK_BOOTTIME);

	return total_ns - clock_ns(CLOCK_MONOTONIC);
}

/*
 * A program that waits in PPCLAIM holds the one lock of all ppdev, so our next ioctl would hang.
 * With PPEXCL it is refused instead. But the kernel grants that only to a port's first client.
 */
static int claim(struct port *port)
{
	struct parport *parport = parport_of(port);
	int reverse = 0, err;

	parport->suspended_ns = suspended_ns_at_most();
	parport->exclusive = !count_clients(port, "*");
	if (parport->exclusive && ioctl(parport->fd, PPEXCL))
		return -errno;

	/* ENXIO stands for a port that is missing, and for one that a rival has exclusively. */
	err = claim_or_give_up(parport->fd);
	if (err == -ENXIO && !ioctl(parport->fd, PPGETMODES, &parport->modes))
		return -EBUSY;
	if (err)
		return err;

	parport->clients = count_clients(port, "ppdev*");
	if (ioctl(parport->fd, PPDATADIR, &reverse) ||
	    ioctl(parport->fd, PPGETMODES, &parport->modes))
		return -errno;
	return 0;
}

/*
 * A suspend may have wiped the registers, and only a new client's claim sets them all. A new rival
 * is waiting in PPCLAIM; closing needs no lock, and lets it have the port.
 */
static bool is_stale(struct port *port)
{
	const struct parport *parport = parport_of(port);

	if (suspended_ns_at_least() > parport->suspended_ns)
		return true;
	return !parport->exclusive && count_clients(port, "ppdev*") > parport->clients;
}

static uint8_t access_register(struct wire *w, unsigned long request, uint8_t value)
{
	struct port *port = to_port(w);

	if (ioctl(parport_of(port)->fd, request, &value))
		port->error = -errno;
	return value;
}

static void write_data(struct wire *w, uint8_t value)
{
	access_register(w, PPWDATA, value);
}

static void write_control(struct wire *w, uint8_t value)
{
	access_register(w, PPWCONTROL, value);
}

static uint8_t read_status(struct wire *w)
{
	return access_register(w, PPRSTATUS, 0);
}

static void reverse_data(struct wire *w, bool reverse)
{
	struct port *port = to_port(w);
	int direction = reverse;

	if (ioctl(parport_of(port)->fd, PPDATADIR, &direction))
		port->error = -errno;
}

static uint8_t read_data(struct wire *w)
{
	return access_register(w, PPRDATA, 0);
}

const struct parport_driver ppdev_driver = {
	.ops = {
	.kind = "ppdev",
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = wall_clock_now_ns,
		  .sleep = parport_sleep,
		  .yield = port_yield,
		  .reverse_data = reverse_data,
		  .read_data = read_data },
	.destroy = parport_destroy,
	.open = parport_open,
	.close = parport_close,
	.is_stale = is_stale,
	.diagnose = parport_diagnose,
	},
	.claim = claim,
};
