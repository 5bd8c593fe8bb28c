/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Skipping idle loops. A loop that comes round with the same registers, having changed nothing,
 * will do so again until an interrupt comes or an input changes. So will one that only counts,
 * until the count reaches what it is compared with.
 */
#ifndef SIM_CPU_IDLE_H
#define SIM_CPU_IDLE_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/base/clock.h"

struct sim;

struct sim_idle_watch {
	bool watching; /* nothing but registers has changed since the copy below */
	bool polls;    /* the loop reads the cart's ports */
	bool tracing;  /* this round is followed, to see what becomes of the counts */
	bool counts;
	uint8_t toggles;
	uint8_t inner_jumps; /* other backward jumps in this round */
	uint32_t rounds, next_trace;
	uint64_t period; /* in cycles, once the loop is known to be idle */
	uint64_t limit;	 /* the cycle from which it may behave otherwise */
	uint64_t since;
	uint32_t pc, hi, lo;
	uint32_t r[32];

	/* What a round adds to each register: as seen at the loop's start, and while tracing. */
	uint32_t stride[32], slope[32];
	uint32_t safe_rounds;
};

/* The CPU has just jumped backwards. */
void sim_idle_note_loop(struct sim *sim);

/* The CPU is about to execute @word in a traced round. */
void sim_idle_trace(struct sim *sim, uint32_t word);

/* If the CPU is idle, skips as many whole rounds as end by cycle @until. */
void sim_idle_skip(struct sim *sim, uint64_t until);

/* The CPU lags behind in an idle loop. Adds to the registers @r what it has yet to count. */
void sim_idle_add_counts(const struct sim *sim, uint32_t *r);

/* A test has changed memory: an idle CPU comes up to the present, and looks again. */
void sim_idle_wake(struct sim *sim);

/* What the CPU has just read holds until @cycle. */
static inline void sim_idle_limit(struct sim_idle_watch *idle, uint64_t cycle)
{
	idle->limit = sim_min(idle->limit, cycle);
}

static inline void sim_idle_forget(struct sim_idle_watch *idle)
{
	idle->watching = false;
	idle->polls = false;
	idle->tracing = false;
	idle->period = 0;
}

#endif
