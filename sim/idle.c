// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/idle.h"

#include <string.h>

#include "sim/machine.h"

static bool came_round(const struct sim_idle_watch *idle, const struct sim_cpu *cpu)
{
	return idle->watching && idle->pc == cpu->pc && idle->hi == cpu->hi &&
	       idle->lo == cpu->lo && !memcmp(idle->r, cpu->r, sizeof(idle->r));
}

void sim_idle_note_loop(struct sim *sim)
{
	struct sim_idle_watch *const idle = &sim->idle;
	struct sim_cpu *const cpu = &sim->cpu;

	if (cpu->load_register && cpu->load_value != cpu->r[cpu->load_register]) {
		sim_idle_forget(idle);
		return;
	}
	if (came_round(idle, cpu)) {
		idle->period = cpu->cycles - idle->since;
		cpu->stop_at = 0;
		return;
	}
	sim_idle_forget(idle);
	idle->watching = true;
	idle->since = cpu->cycles;
	idle->pc = cpu->pc;
	idle->hi = cpu->hi;
	idle->lo = cpu->lo;
	memcpy(idle->r, cpu->r, sizeof(idle->r));
}

void sim_idle_skip(struct sim *sim, uint64_t until)
{
	const uint64_t period = sim->idle.period;
	struct sim_cpu *const cpu = &sim->cpu;

	if (!period)
		return;
	if (until > cpu->cycles)
		cpu->cycles += (until - cpu->cycles) / period * period;
	sim_idle_forget(&sim->idle);
}
