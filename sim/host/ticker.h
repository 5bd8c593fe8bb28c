/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the console running, and its interrupts coming, while the program makes no access. */
#ifndef SIM_HOST_TICKER_H
#define SIM_HOST_TICKER_H

#include <stdint.h>

#include "sim/host/qtest.h"
#include "sim/host/share.h"

struct sim_keeper {
	struct sim_share *share;
	struct sim_qtest qtest;
	uint64_t random;
	uint64_t irqs_sent, irqs_dropped;
	uint64_t accesses; /* at the last tick */
	uint64_t nap_ns;
};

/* Returns 0, or -1 with the reason in @why. */
int sim_keeper_init(struct sim_keeper *keeper, struct sim_share *share, char *why, size_t why_size);

/* Sleeps a little, or until a signal or the doorbell; then does what has become due. */
void sim_keeper_tick(struct sim_keeper *keeper);

/* Writes the files that the spec asked for. Returns 0, or -1 with the reason in @why. */
int sim_keeper_finish(struct sim_keeper *keeper, char *why, size_t why_size);

#endif
