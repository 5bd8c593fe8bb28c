/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What Linux's ppdev does for an open /dev/parport0, done on the shared simulator. */
#ifndef SIM_HOST_PPDEV_H
#define SIM_HOST_PPDEV_H

#include <stdbool.h>
#include <stdint.h>

struct sim_share;

#define SIM_PPDEV_OPENINGS 64

/* One for each open(). It lies in the share, since dup(), fork() and exec() pass it on. */
struct sim_ppdev {
	bool claimed, exclusive;
	bool registered; /* by the first claim */
	uint8_t control; /* restored by each claim */

	/* For read() and write(), which are not simulated. These are only kept. */
	int mode, phase, flags;
	int64_t timeout_s, timeout_us;
};

/* The opening that @fd, a descriptor of the stand-in file, belongs to. NULL if all are in use. */
struct sim_ppdev *sim_ppdev_find(struct sim_share *share, int fd);

/* Returns 0, or a negative errno. */
int sim_ppdev_ioctl(struct sim_ppdev *ppdev, struct sim_share *share, int fd, unsigned int request,
		    void *arg);

#endif
