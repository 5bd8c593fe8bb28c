/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One simulator, shared by xplorer-sim and every process under it. Whoever holds the lock runs the
 * console, so an access costs no system call.
 */
#ifndef SIM_HOST_SHARE_H
#define SIM_HOST_SHARE_H

#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>

#include "sim/host/ppdev.h"
#include "sim/machine.h"

/* Paths to the shared memory, and to the empty file that is opened in the device's place. */
#define SIM_ENV_SHARE  "XPLORER_SIM_SHARE"
#define SIM_ENV_DEVICE "XPLORER_SIM_DEVICE"

struct sim_share {
	pthread_mutex_t lock;
	sem_t doorbell; /* wakes xplorer-sim, which sends the interrupts */
	bool has_interrupts;
	uint64_t wall_ns; /* the console has been simulated up to this time */

	struct sim_ppdev openings[SIM_PPDEV_OPENINGS];

	/* If the lock's holder is killed, the next one goes back to this. */
	bool can_undo;
	uint8_t undo[offsetof(struct sim, store)];

	struct sim sim;
};

/* Returns NULL with errno set. */
struct sim_share *sim_share_map(int fd);

/* Returns 0, or a negative errno. */
int sim_share_init(struct sim_share *share);

/* Locks, and lets the console catch up with the wall clock. Returns 0, or a negative errno. */
int sim_share_enter(struct sim_share *share);
void sim_share_leave(struct sim_share *share);

uint64_t sim_wall_ns(void);

#endif
