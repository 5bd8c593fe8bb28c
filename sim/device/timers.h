/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The three root counters, as far as they count the CPU's cycles. */
#ifndef SIM_DEVICE_TIMERS_H
#define SIM_DEVICE_TIMERS_H

#include <stdint.h>

struct sim;

#define SIM_TIMERS	3
#define SIM_TIMER_SIZE	0x10
#define SIM_TIMERS_SIZE (SIM_TIMERS * SIM_TIMER_SIZE)

struct sim_timers {
	struct sim_timer {
		uint16_t mode, target;
		uint64_t zero_at; /* the cycle at which the count was 0 */
		uint64_t target_at;
	} timer[SIM_TIMERS];
	uint64_t event_at; /* the cycle of the next interrupt */
};

void sim_timers_reset(struct sim *sim);

/* @offset is from the first counter's first register. */
uint32_t sim_timers_read(struct sim *sim, uint32_t offset);
void sim_timers_write(struct sim *sim, uint32_t offset, uint32_t value);

/* Raises the interrupts that are due. */
void sim_timers_catch_up(struct sim *sim);

#endif
