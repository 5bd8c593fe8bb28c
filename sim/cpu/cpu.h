/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The R3000A. */
#ifndef SIM_CPU_CPU_H
#define SIM_CPU_CPU_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/cpu/cop0.h"
#include "sim/inspect.h"

struct sim_cpu {
	uint32_t r[32];
	uint32_t hi, lo;
	uint32_t cop0[16];
	uint32_t gte[2][32]; /* data and control. They keep what is written; no command runs. */

	/* The instruction at pc has not finished. In a delay slot, next_pc is the target. */
	uint32_t pc, next_pc;
	bool in_delay_slot, branch_taken;

	/* A load that arrives after the next instruction has read its operands; r0 if none. */
	uint8_t load_register;
	uint32_t load_value;

	uint64_t cycles;
	uint64_t stop_at;
	uint64_t hi_lo_ready_at;
};

/* Runs until cycle @until, or until the console belongs to someone else. */
void sim_cpu_run(struct sim *sim, uint64_t until);

struct sim_registers sim_cpu_registers(const struct sim_cpu *cpu);
void sim_cpu_load(struct sim *sim, const struct sim_registers *registers);

static inline void sim_cpu_finish_load(struct sim_cpu *cpu)
{
	cpu->r[cpu->load_register] = cpu->load_value;
	cpu->r[0] = 0;
	cpu->load_register = 0;
}

static inline void sim_cpu_jump(struct sim_cpu *cpu, uint32_t pc)
{
	cpu->pc = pc;
	cpu->next_pc = pc + 4;
	cpu->in_delay_slot = false;
	cpu->branch_taken = false;
}

#endif
