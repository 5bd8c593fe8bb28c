// SPDX-License-Identifier: GPL-2.0-or-later
/* Fetching, interrupts and the passing of time; execute.c has the instructions. */
#include "sim/cpu/cpu.h"

#include <string.h>

#include "sim/bios/kernel.h"
#include "sim/cpu/execute.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define LAST_VECTOR 0xc0

/* Returns false if the fetch ended in an exception, the BIOS or a crash. */
static bool fetch_from_memory(struct sim *sim, uint32_t *word)
{
	struct sim_cpu *const cpu = &sim->cpu;
	const uint32_t physical = cpu->pc & SIM_PHYSICAL;

	if (sim_bus_is_rom(cpu->pc)) {
		sim_cpu_finish_load(cpu);
		sim_bios_enter(sim);
		return false;
	}
	if (physical <= LAST_VECTOR && !sim_kernel_vector_exists(sim, physical))
		return false;
	if (sim_icache_miss(sim, cpu->pc, word))
		return true;
	sim_cop0_raise(sim, SIM_EXC_FETCH_BUS);
	return false;
}

static bool fetch(struct sim *sim, uint32_t *word)
{
	const struct sim_cpu *const cpu = &sim->cpu;

	if (!sim_cop0_may_access(sim, cpu->pc, 4, SIM_EXC_LOAD_ADDRESS))
		return false;
	if (cpu->cop0[SIM_DCIC] & SIM_DCIC_ENABLE && sim_cop0_breaks_on_fetch(sim))
		return false;
	if (sim->bus.bcc & SIM_BCC_IS1 && sim_icache_hit(&sim->store.icache, cpu->pc, word))
		return true;
	return fetch_from_memory(sim, word);
}

static bool is_load(uint32_t word)
{
	const unsigned int opcode = word >> 26;

	return opcode >= MIPS_LB && opcode < MIPS_SB;
}

/* A load that must wait for the write queue starts over, to see the PC's pins as they are then. */
static bool waits_for_bus(struct sim *sim, uint32_t word)
{
	const struct sim_cpu *const cpu = &sim->cpu;

	if (!is_load(word) || sim->bus.free_at <= cpu->cycles ||
	    sim_bus_is_scratchpad(cpu->r[word >> 21 & 31] + (int16_t)word))
		return false;
	sim_bus_drain(sim);
	return true;
}

static void step(struct sim *sim)
{
	struct sim_cpu *const cpu = &sim->cpu;
	const uint32_t sr = cpu->cop0[SIM_SR];
	const uint32_t pc = cpu->pc;
	uint32_t word;

	if (sr & SIM_SR_IEC && sr & cpu->cop0[SIM_CAUSE] & SIM_CAUSE_PENDING) {
		sim_cop0_raise(sim, SIM_EXC_INTERRUPT);
		return;
	}
	if (!fetch(sim, &word) || waits_for_bus(sim, word))
		return;
	if (sim->idle.tracing)
		sim_idle_trace(sim, word);
	sim_execute(sim, word);
	if (cpu->pc <= pc)
		sim_idle_note_loop(sim);
}

void sim_cpu_run(struct sim *sim, uint64_t until)
{
	struct sim_cpu *const cpu = &sim->cpu;

	if (sim->idle.polls)
		sim_idle_forget(&sim->idle);
	while (cpu->cycles < until && sim->console.runner == SIM_RUN_CPU) {
		uint64_t event_at;

		sim_gpu_catch_up(sim);
		if (sim->sio.event_at <= cpu->cycles)
			sim_sio_catch_up(sim);
		if (sim->timers.event_at <= cpu->cycles)
			sim_timers_catch_up(sim);
		event_at = sim_min(sim->gpu.vblank_at, sim->sio.event_at);
		event_at = sim_min(event_at, sim->timers.event_at);
		if (sim->idle.period && !sim->idle.polls &&
		    until < sim_min(event_at, sim->idle.limit))
			return;
		cpu->stop_at = sim_min(until, event_at);
		sim_idle_skip(sim, cpu->stop_at);
		while (cpu->cycles < cpu->stop_at)
			step(sim);
	}
}

struct sim_registers sim_cpu_registers(const struct sim_cpu *cpu)
{
	struct sim_registers registers = {
		.hi = cpu->hi,
		.lo = cpu->lo,
		.pc = cpu->pc,
		.sr = cpu->cop0[SIM_SR],
	};

	memcpy(registers.r, cpu->r, sizeof(registers.r));
	return registers;
}

void sim_cpu_load(struct sim *sim, const struct sim_registers *registers)
{
	struct sim_cpu *const cpu = &sim->cpu;

	memcpy(cpu->r, registers->r, sizeof(cpu->r));
	cpu->hi = registers->hi;
	cpu->lo = registers->lo;
	cpu->cop0[SIM_SR] = registers->sr;
	cpu->load_register = 0;
	sim_cpu_jump(cpu, registers->pc);
	sim_idle_forget(&sim->idle);
}
