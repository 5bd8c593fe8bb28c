// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The simulator lives in shared memory, and outlives any process that uses it. A claim ends with
 * its owner. An access that a kill cuts short is undone, in RAM too; not in VRAM, cards or flash.
 *
 * A pause of 500 ns or more between two accesses passes on the console too, as idle time. So runs
 * are not repeatable to the access, as they are with libsim.a.
 */
#include "sim/host/share.h"

#include <errno.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>

/* A shorter gap between two accesses is the cost of making them, not a pause. */
#define SHORTEST_PAUSE_NS 500

uint64_t sim_wall_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * SIM_S + now.tv_nsec;
}

struct sim_share *sim_share_map(int fd)
{
	struct sim_share *share;
	struct stat file;

	if (fstat(fd, &file))
		return NULL;
	if (file.st_size != sizeof(*share)) {
		errno = EPROTO;
		return NULL;
	}
	share = mmap(NULL, sizeof(*share), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (share == MAP_FAILED)
		return NULL;
	return share;
}

int sim_share_init(struct sim_share *share)
{
	pthread_mutexattr_t attr;
	int err;

	pthread_mutexattr_init(&attr);
	pthread_mutexattr_setpshared(&attr, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attr, PTHREAD_MUTEX_ROBUST);
	pthread_mutexattr_settype(&attr, PTHREAD_MUTEX_ERRORCHECK);
	err = pthread_mutex_init(&share->lock, &attr);
	pthread_mutexattr_destroy(&attr);
	if (err)
		return -err;
	share->wall_ns = sim_wall_ns();
	if (sem_init(&share->doorbell, true, 0))
		return -errno;
	return 0;
}

/* A kill strikes between two instructions, so only the compiler must keep the order. */
static void set_can_undo(struct sim_share *share, bool can_undo)
{
	atomic_signal_fence(memory_order_seq_cst);
	share->can_undo = can_undo;
	atomic_signal_fence(memory_order_seq_cst);
}

static void checkpoint(struct sim_share *share)
{
	set_can_undo(share, false);
	sim_undo_log_begin(&share->sim);
	memcpy(share->undo, &share->sim, sizeof(share->undo));
	set_can_undo(share, true);
}

int sim_share_enter(struct sim_share *share)
{
	const int err = pthread_mutex_lock(&share->lock);
	uint64_t pause_ns;

	if (err == EOWNERDEAD) {
		if (share->can_undo) {
			sim_undo_log_roll_back(&share->sim);
			memcpy(&share->sim, share->undo, sizeof(share->undo));
		}
		set_can_undo(share, false);
		pthread_mutex_consistent(&share->lock);
	} else if (err) {
		return -err;
	}
	checkpoint(share);

	for (pause_ns = sim_wall_ns() - share->wall_ns; pause_ns > SIM_UNDO_LOG_NS;
	     pause_ns -= SIM_UNDO_LOG_NS) {
		sim_idle(&share->sim, SIM_UNDO_LOG_NS);
		share->wall_ns += SIM_UNDO_LOG_NS;
		checkpoint(share);
	}
	if (pause_ns >= SHORTEST_PAUSE_NS)
		sim_idle(&share->sim, pause_ns);
	return 0;
}

void sim_share_leave(struct sim_share *share)
{
	/* The time spent simulating is not caught up with, or a slow host would never finish. */
	share->wall_ns = sim_wall_ns();
	set_can_undo(share, false);
	pthread_mutex_unlock(&share->lock);
}
