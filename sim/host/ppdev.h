/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What Linux's ppdev does for an open /dev/parport0, done on the shared simulator. */
#ifndef SIM_HOST_PPDEV_H
#define SIM_HOST_PPDEV_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/host/share.h"

struct sim_ppdev {
	bool claimed, exclusive;
	int mode;
	uint8_t control; /* restored by each claim */
};

void sim_ppdev_init(struct sim_ppdev *ppdev);

/* Returns 0, or a negative errno. */
int sim_ppdev_ioctl(struct sim_ppdev *ppdev, struct sim_share *share, int fd, unsigned int request,
		    void *arg);

#endif
