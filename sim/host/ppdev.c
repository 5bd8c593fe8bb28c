// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * All of ppdev's ioctls work, as on a port without an interrupt and with no IEEE 1284 device on
 * it. PPYIELD keeps the port, and read() and write() move nothing.
 */
#include "sim/host/ppdev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/parport.h>
#include <linux/ppdev.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>

#include "sim/host/share.h"

#define CONTROL_LINES	0x0f
#define FIRST_TIMEOUT_S 5

/* Of the kernel's enum ieee1284_phase, which its uAPI lacks. */
#define PHASE_FORWARD_IDLE 1
#define PHASE_REVERSE_IDLE 5

/* Locks on bytes of the device's stand-in file, which end when their owner closes or dies. */
enum lock {
	LOCK_CLAIM,
	LOCK_USERS,    /* shared, unless PPEXCL was asked for */
	LOCK_OPENINGS, /* a byte for each */
};

static int lock(int fd, unsigned int which, int command, short type)
{
	const struct flock range = { .l_type = type, .l_start = which, .l_len = 1 };

	if (fcntl(fd, command, &range))
		return -errno;
	return 0;
}

static int claim(struct sim_ppdev *ppdev, struct sim_share *share, int fd)
{
	int err;
	short type = F_RDLCK;

	if (ppdev->claimed)
		return -EINVAL;
	if (ppdev->exclusive)
		type = F_WRLCK;
	if (lock(fd, LOCK_USERS, F_OFD_SETLK, type))
		return -ENXIO;
	ppdev->registered = true;
	err = lock(fd, LOCK_CLAIM, F_OFD_SETLKW, F_WRLCK);
	if (!err)
		err = sim_share_enter(share);
	if (err)
		return err;
	sim_write_control(&share->sim, ppdev->control);
	sim_share_leave(share);
	ppdev->claimed = true;
	return 0;
}

static void change_control(struct sim_ppdev *ppdev, struct sim *sim, uint8_t mask, uint8_t value)
{
	ppdev->control = (ppdev->control & ~mask) ^ value;
	sim_write_control(sim, ppdev->control);
}

static int use_register(struct sim_ppdev *ppdev, struct sim *sim, unsigned int request, void *arg)
{
	/* The real ppdev drops the interrupt's bit, but it is how QEMU tells us of it. */
	const uint8_t writable = CONTROL_LINES | SIM_CONTROL_IRQ;
	const struct ppdev_frob_struct *const frob = arg;
	uint8_t *const byte = arg;

	switch (request) {
	case PPRSTATUS:
		*byte = sim_read_status(sim);
		return 0;
	case PPRDATA:
		*byte = sim_read_data(sim);
		return 0;
	case PPWDATA:
		sim_write_data(sim, *byte);
		return 0;
	case PPRCONTROL:
		*byte = ppdev->control & CONTROL_LINES;
		return 0;
	case PPWCONTROL:
		change_control(ppdev, sim, writable | (*byte & SIM_CONTROL_INPUT),
			       *byte & (writable | SIM_CONTROL_INPUT));
		return 0;
	case PPFCONTROL:
		change_control(ppdev, sim, frob->mask & (CONTROL_LINES | SIM_CONTROL_INPUT),
			       frob->val & (CONTROL_LINES | (frob->mask & SIM_CONTROL_INPUT)));
		return 0;
	case PPDATADIR:
		if (*(int *)arg)
			change_control(ppdev, sim, SIM_CONTROL_INPUT, SIM_CONTROL_INPUT);
		else
			change_control(ppdev, sim, SIM_CONTROL_INPUT, 0);
		return 0;
	default:
		return -EINVAL;
	}
}

static int use_port(struct sim_ppdev *ppdev, struct sim_share *share, unsigned int request,
		    void *arg)
{
	const struct sim_port *const port = &share->sim.port;
	bool ring;
	int err;

	err = sim_share_enter(share);
	if (err)
		return err;
	err = use_register(ppdev, &share->sim, request, arg);

	/* After a write the guest may sleep until the interrupt, and make no further access. */
	ring = share->has_interrupts && (port->irqs_pending || (port->control & SIM_CONTROL_IRQ &&
								_IOC_DIR(request) == _IOC_WRITE));
	sim_share_leave(share);
	if (ring)
		sem_post(&share->doorbell);
	return err;
}

static void set_mode(struct sim_ppdev *ppdev, int mode)
{
	const int plain = mode & ~(IEEE1284_DEVICEID | IEEE1284_ADDR);

	ppdev->mode = mode;
	if (plain == IEEE1284_MODE_NIBBLE || plain == IEEE1284_MODE_BYTE)
		ppdev->phase = PHASE_REVERSE_IDLE;
	else
		ppdev->phase = PHASE_FORWARD_IDLE;
}

/* No cart speaks IEEE 1284, so only the present mode and compatibility mode succeed. */
static int negotiate(struct sim_ppdev *ppdev, int mode)
{
	if (!((mode ^ ppdev->mode) & ~IEEE1284_ADDR)) {
		ppdev->mode = mode;
		return 0;
	}
	set_mode(ppdev, IEEE1284_MODE_COMPAT);
	if (mode != IEEE1284_MODE_COMPAT)
		return -EIO;
	return 0;
}

static int set_timeout(struct sim_ppdev *ppdev, const struct timeval *time)
{
	if (time->tv_sec < 0 || time->tv_usec < 0 || !timerisset(time))
		return -EINVAL;
	ppdev->timeout_s = time->tv_sec;
	ppdev->timeout_us = time->tv_usec;
	return 0;
}

static int use_claim(struct sim_ppdev *ppdev, struct sim_share *share, int fd, unsigned int request,
		     void *arg)
{
	switch (request) {
	case PPRELEASE:
		ppdev->claimed = false;
		return lock(fd, LOCK_CLAIM, F_OFD_SETLK, F_UNLCK);
	case PPNEGOT:
		return negotiate(ppdev, *(int *)arg);
	case PPSETTIME:
		return set_timeout(ppdev, arg);
	case PPGETTIME:
		*(struct timeval *)arg = (struct timeval){ ppdev->timeout_s, ppdev->timeout_us };
		return 0;
	case PPCLRIRQ: /* as on a port without an interrupt */
		*(int *)arg = 0;
		return 0;
	case PPWCTLONIRQ:
	case PPYIELD:
		return 0;
	default:
		return use_port(ppdev, share, request, arg);
	}
}

/* The file's offset, which all copies of a descriptor share, is the opening's number from 1. */
struct sim_ppdev *sim_ppdev_find(struct sim_share *share, int fd)
{
	const off_t number = lseek(fd, 0, SEEK_CUR);

	if (number >= 1 && number <= SIM_PPDEV_OPENINGS)
		return &share->openings[number - 1];
	for (unsigned int i = 0; i < SIM_PPDEV_OPENINGS; i++) {
		if (lock(fd, LOCK_OPENINGS + i, F_OFD_SETLK, F_WRLCK))
			continue;
		share->openings[i] = (struct sim_ppdev){ .control = SIM_CONTROL_FRESH,
							 .mode = IEEE1284_MODE_COMPAT,
							 .phase = PHASE_FORWARD_IDLE,
							 .timeout_s = FIRST_TIMEOUT_S };
		lseek(fd, i + 1, SEEK_SET);
		return &share->openings[i];
	}
	return NULL;
}

int sim_ppdev_ioctl(struct sim_ppdev *ppdev, struct sim_share *share, int fd, unsigned int request,
		    void *arg)
{
	if (_IOC_SIZE(request) && !arg)
		return -EFAULT;

	switch (request) {
	case PPCLAIM:
		return claim(ppdev, share, fd);
	case PPEXCL:
		if (ppdev->registered && !ppdev->exclusive)
			return -EINVAL;
		ppdev->exclusive = true;
		return 0;
	case PPSETMODE:
		set_mode(ppdev, *(int *)arg);
		return 0;
	case PPGETMODE:
		*(int *)arg = ppdev->mode;
		return 0;
	case PPSETPHASE:
		ppdev->phase = *(int *)arg;
		return 0;
	case PPGETPHASE:
		*(int *)arg = ppdev->phase;
		return 0;
	case PPSETFLAGS:
		ppdev->flags = *(int *)arg & PP_FLAGMASK;
		return 0;
	case PPGETFLAGS:
		*(int *)arg = ppdev->flags;
		return 0;
	case PPGETMODES:
		*(unsigned int *)arg = PARPORT_MODE_PCSPP;
		if (!share->sim.store.spec.lacks_tristate)
			*(unsigned int *)arg |= PARPORT_MODE_TRISTATE;
		return 0;
	default:
		if (ppdev->claimed)
			return use_claim(ppdev, share, fd, request, arg);
		return -EINVAL;
	}
}
