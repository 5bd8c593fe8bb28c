// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/parportN, where no module can be loaded: one system call a port access. */
#include "daemon/port/parport/parport.h"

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
	int err;

	event.sigev_notify_thread_id = gettid();
	if (sigaction(SIGALRM, &action, NULL) || timer_create(CLOCK_MONOTONIC, &event, &timer))
		return -errno;

	err = timer_settime(timer, 0, &alarm, NULL) || ioctl(fd, PPCLAIM) ? -errno : 0;
	timer_delete(timer);
	return err == -EINTR ? -EBUSY : err;
}

static int claim(struct port *port)
{
	int reverse = 0, err;

	/* ENXIO stands for a port that is missing, and for one that a rival has exclusively. */
	err = claim_or_give_up(parport_of(port)->fd);
	if (err == -ENXIO && !ioctl(parport_of(port)->fd, PPGETMODES, &parport_of(port)->modes))
		return -EBUSY;
	if (err)
		return err;

	if (ioctl(parport_of(port)->fd, PPDATADIR, &reverse) ||
	    ioctl(parport_of(port)->fd, PPGETMODES, &parport_of(port)->modes))
		return -errno;
	return 0;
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
	.diagnose = parport_diagnose,
	},
	.claim = claim,
};
