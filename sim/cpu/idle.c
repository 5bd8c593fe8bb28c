// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/idle.h"

#include <string.h>

#include "sim/machine.h"

/* A round may hold a call, or two polls of a toggling bit. */
#define MAX_INNER_JUMPS 3

/* Most loops are not idle, so tracing starts late and becomes rarer. */
#define FIRST_TRACE   3
#define TRACE_BACKOFF 8

static void begin_round(struct sim_idle_watch *idle, const struct sim_cpu *cpu)
{
	idle->inner_jumps = 0;
	idle->since = cpu->cycles;
	idle->hi = cpu->hi;
	idle->lo = cpu->lo;
	memcpy(idle->r, cpu->r, sizeof(idle->r));
}

static void begin_watch(struct sim *sim)
{
	struct sim_idle_watch *const idle = &sim->idle;

	sim_idle_forget(idle);
	idle->watching = true;
	idle->pc = sim->cpu.pc;
	idle->toggles = sim->flash.toggles;
	idle->rounds = 0;
	idle->next_trace = FIRST_TRACE;
	idle->limit = SIM_NEVER;
	begin_round(idle, &sim->cpu);
}

static void begin_trace(struct sim_idle_watch *idle, const struct sim_cpu *cpu)
{
	for (size_t i = 0; i < SIM_COUNT(idle->r); i++) {
		idle->stride[i] = cpu->r[i] - idle->r[i];
		idle->slope[i] = idle->stride[i];
	}
	idle->safe_rounds = UINT32_MAX;
	idle->next_trace *= TRACE_BACKOFF;
	idle->tracing = true;
}

/* If the traced round added the strides, and would from any start, each later round does. */
static bool only_counts(const struct sim_idle_watch *idle, const struct sim_cpu *cpu)
{
	for (size_t i = 0; i < SIM_COUNT(idle->r); i++) {
		if (idle->slope[i] != idle->stride[i] || cpu->r[i] - idle->r[i] != idle->stride[i])
			return false;
	}
	return !cpu->load_register || !idle->stride[cpu->load_register];
}

static void mark_idle(struct sim *sim, bool counts)
{
	struct sim_idle_watch *const idle = &sim->idle;

	idle->counts = counts;
	idle->period = sim->cpu.cycles - idle->since;
	if (counts)
		sim_idle_limit(idle, sim->cpu.cycles + idle->safe_rounds * idle->period);
	sim->cpu.stop_at = 0;
}

static void end_round(struct sim *sim)
{
	struct sim_idle_watch *const idle = &sim->idle;
	const struct sim_cpu *const cpu = &sim->cpu;
	const bool traced = idle->tracing;

	idle->tracing = false;
	if (idle->hi != cpu->hi || idle->lo != cpu->lo) {
		begin_watch(sim);
	} else if (!memcmp(idle->r, cpu->r, sizeof(idle->r))) {
		mark_idle(sim, false);
	} else if (traced && only_counts(idle, cpu)) {
		mark_idle(sim, true);
	} else {
		if (++idle->rounds == idle->next_trace)
			begin_trace(idle, cpu);
		begin_round(idle, cpu);
	}
}

void sim_idle_note_loop(struct sim *sim)
{
	struct sim_idle_watch *const idle = &sim->idle;
	const struct sim_cpu *const cpu = &sim->cpu;
	const bool loading = cpu->load_register && cpu->load_value != cpu->r[cpu->load_register];

	if (idle->watching && !loading && idle->pc == cpu->pc &&
	    idle->toggles == sim->flash.toggles)
		end_round(sim);
	else if (idle->watching && idle->inner_jumps++ < MAX_INNER_JUMPS)
		return;
	else if (loading)
		sim_idle_forget(idle);
	else
		begin_watch(sim);
}

static uint64_t rounds_until(const struct sim *sim, uint64_t until)
{
	const uint64_t end = sim_min(until, sim->idle.limit);

	if (end > sim->cpu.cycles)
		return (end - sim->cpu.cycles) / sim->idle.period;
	return 0;
}

static void count(const struct sim_idle_watch *idle, uint64_t rounds, uint32_t *r)
{
	for (size_t i = 0; i < SIM_COUNT(idle->stride) && idle->counts; i++)
		r[i] += rounds * idle->stride[i];
}

void sim_idle_skip(struct sim *sim, uint64_t until)
{
	uint64_t rounds;

	if (!sim->idle.period)
		return;
	rounds = rounds_until(sim, until);
	sim->cpu.cycles += rounds * sim->idle.period;
	count(&sim->idle, rounds, sim->cpu.r);
	sim_idle_forget(&sim->idle);
}

void sim_idle_add_counts(const struct sim *sim, uint32_t *r)
{
	if (sim->idle.period && sim->console.runner == SIM_RUN_CPU)
		count(&sim->idle, rounds_until(sim, sim_ns_to_cycles(sim->now_ns)), r);
}

void sim_idle_wake(struct sim *sim)
{
	if (sim->console.runner == SIM_RUN_CPU)
		sim_idle_skip(sim, sim_ns_to_cycles(sim->now_ns));
	sim_idle_forget(&sim->idle);
}
