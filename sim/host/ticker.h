/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the console running, and its interrupts coming, while the program makes no access. */
#ifndef SIM_HOST_TICKER_H
#define SIM_HOST_TICKER_H

#include <stdint.h>

#include "sim/host/qtest.h"
#include "sim/host/share.h"

struct sim_ticker {
	struct sim_share *share;
	struct sim_qtest qtest;
	uint64_t random;
	uint64_t irqs_sent, irqs_dropped;
	uint64_t accesses; /* at the last tick */
	uint64_t sleep_ns;
};

/* Returns 0, or -1 with the reason in @why. */
int sim_ticker_init(struct sim_ticker *ticker, struct sim_share *share, char *why, size_t why_size);

/* Sleeps a little, or until a signal or the doorbell; then does what has become due. */
void sim_ticker_tick(struct sim_ticker *ticker);

/* Writes the files that the spec asked for. Returns 0, or -1 with the reason in @why. */
int sim_ticker_finish(struct sim_ticker *ticker, char *why, size_t why_size);

#endif
