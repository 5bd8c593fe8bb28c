/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Skipping idle loops. A loop that comes round with the same registers, having changed nothing,
 * will do so again until an interrupt comes or an input changes.
 */
#ifndef SIM_IDLE_H
#define SIM_IDLE_H

#include <stdbool.h>
#include <stdint.h>

struct sim;

struct sim_idle_watch {
	bool watching;	 /* nothing but registers has changed since the copy below */
	bool polls;	 /* the loop reads the cart's ports */
	uint64_t period; /* in cycles, once the loop is known to be idle */
	uint64_t since;
	uint32_t pc, hi, lo;
	uint32_t r[32];
};

/* The CPU has just jumped backwards. */
void sim_idle_note_loop(struct sim *sim);

/* If the CPU is idle, skips as many whole rounds as end by cycle @until. */
void sim_idle_skip(struct sim *sim, uint64_t until);

static inline void sim_idle_forget(struct sim_idle_watch *idle)
{
	idle->watching = false;
	idle->polls = false;
	idle->period = 0;
}

#endif
