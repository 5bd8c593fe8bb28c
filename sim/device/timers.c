// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * After psx-spx, "Timers". A counter with another clock, or one that waits for a blank, stands
 * still. An interrupt at the target always repeats, and there is none at FFFFh.
 */
#include "sim/device/timers.h"

#include "sim/machine.h"

enum timer_register {
	COUNT = 0,
	MODE = 4,
	TARGET = 8,
};

#define MODE_SYNCHRONIZED    0x001
#define MODE_RESET_AT_TARGET 0x008
#define MODE_IRQ_AT_TARGET   0x010
#define MODE_SOURCE	     0x300
#define MODE_BITS	     0x3ff

#define COUNTS 0x10000u

static bool counts_cycles(const struct sim_timer *timer)
{
	return !(timer->mode & (MODE_SYNCHRONIZED | MODE_SOURCE));
}

static uint16_t count_of(const struct sim *sim, const struct sim_timer *timer)
{
	if (counts_cycles(timer))
		return sim->cpu.cycles - timer->zero_at;
	return 0;
}

static void schedule(struct sim *sim)
{
	struct sim_timers *const timers = &sim->timers;

	timers->event_at = SIM_NEVER;
	for (const struct sim_timer *timer = timers->timer; timer < timers->timer + SIM_TIMERS;
	     timer++)
		if (counts_cycles(timer) && timer->mode & MODE_IRQ_AT_TARGET)
			timers->event_at = sim_min(timers->event_at, timer->target_at);
	sim->cpu.stop_at = sim_min(sim->cpu.stop_at, timers->event_at);
}

void sim_timers_reset(struct sim *sim)
{
	sim->timers = (struct sim_timers){ .event_at = SIM_NEVER };
}

void sim_timers_catch_up(struct sim *sim)
{
	for (unsigned int i = 0; i < SIM_TIMERS; i++) {
		struct sim_timer *const timer = &sim->timers.timer[i];
		const bool resets = timer->mode & MODE_RESET_AT_TARGET;
		uint64_t period = COUNTS;

		if (resets)
			period = timer->target + 1u;

		if (!counts_cycles(timer) || timer->target_at > sim->cpu.cycles)
			continue;

		timer->target_at += (sim->cpu.cycles - timer->target_at) / period * period;
		if (resets)
			timer->zero_at = timer->target_at;
		timer->target_at += period;
		if (timer->mode & MODE_IRQ_AT_TARGET)
			sim_io_request(sim, SIM_IRQ_TIMER(i));
	}
	schedule(sim);
}

uint32_t sim_timers_read(struct sim *sim, uint32_t offset)
{
	const struct sim_timer *const timer = &sim->timers.timer[offset / SIM_TIMER_SIZE];

	switch (offset % SIM_TIMER_SIZE) {
	case COUNT:
		sim_timers_catch_up(sim);
		sim_idle_forget(&sim->idle);
		return count_of(sim, timer);
	case MODE:
		return timer->mode;
	case TARGET:
		return timer->target;
	default:
		return 0;
	}
}

void sim_timers_write(struct sim *sim, uint32_t offset, uint32_t value)
{
	struct sim_timer *const timer = &sim->timers.timer[offset / SIM_TIMER_SIZE];
	uint16_t count;

	sim_timers_catch_up(sim);
	count = count_of(sim, timer);
	switch (offset % SIM_TIMER_SIZE) {
	case COUNT:
		count = value;
		break;
	case MODE:
		timer->mode = value & MODE_BITS;
		count = 0;
		break;
	case TARGET:
		timer->target = value;
		break;
	default:
		return;
	}

	/* A count that is past its target goes round by FFFFh. */
	timer->zero_at = sim->cpu.cycles - count;
	timer->target_at = sim->cpu.cycles + (uint16_t)(timer->target - count) + 1;
	schedule(sim);
	sim_idle_forget(&sim->idle);
}
