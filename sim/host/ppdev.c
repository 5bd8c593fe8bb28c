// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/host/ppdev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/parport.h>
#include <linux/ppdev.h>
#include <sys/ioctl.h>

#define CONTROL_LINES 0x0f

/* Locks on bytes of the device's stand-in file, which end when their owner closes or dies. */
enum lock {
	LOCK_CLAIM,
	LOCK_USERS, /* shared, unless PPEXCL was asked for */
};

static int lock(int fd, enum lock which, int command, short type)
{
	const struct flock range = { .l_type = type, .l_start = which, .l_len = 1 };

	return fcntl(fd, command, &range) ? -errno : 0;
}

static int claim(struct sim_ppdev *ppdev, struct sim_share *share, int fd)
{
	int err;

	if (ppdev->claimed)
		return -EINVAL;
	if (lock(fd, LOCK_USERS, F_OFD_SETLK, ppdev->exclusive ? F_WRLCK : F_RDLCK))
		return -ENXIO;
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
		change_control(ppdev, sim, SIM_CONTROL_INPUT, *(int *)arg ? SIM_CONTROL_INPUT : 0);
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

void sim_ppdev_init(struct sim_ppdev *ppdev)
{
	*ppdev = (struct sim_ppdev){ .mode = IEEE1284_MODE_COMPAT, .control = SIM_CONTROL_FRESH };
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
		if (ppdev->claimed && !ppdev->exclusive)
			return -EINVAL;
		ppdev->exclusive = true;
		return 0;
	case PPSETMODE:
		ppdev->mode = *(int *)arg;
		return 0;
	case PPGETMODE:
		*(int *)arg = ppdev->mode;
		return 0;
	case PPGETMODES:
		*(unsigned int *)arg =
			PARPORT_MODE_PCSPP |
			(share->sim.store.spec.lacks_tristate ? 0 : PARPORT_MODE_TRISTATE);
		return 0;
	default:
		break;
	}
	if (!ppdev->claimed)
		return -EINVAL;

	switch (request) {
	case PPRELEASE:
		ppdev->claimed = false;
		return lock(fd, LOCK_CLAIM, F_OFD_SETLK, F_UNLCK);
	case PPNEGOT:
		return *(int *)arg == IEEE1284_MODE_COMPAT ? 0 : -EIO;
	default:
		return use_port(ppdev, share, request, arg);
	}
}
