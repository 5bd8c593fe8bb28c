// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/cop0.h"

#include "sim/machine.h"

#define PROCESSOR_ID 2
#define GARBAGE	     0x20

/* With SR.BEV the vectors are in ROM. */
#define ROM_VECTORS 0xbfc00100u

#define HIT_ANY	  0x00000001u
#define HIT_PC	  0x00000002u
#define HIT_DATA  0x00000004u
#define HIT_READ  0x00000008u
#define HIT_WRITE 0x00000010u
#define ON_PC	  0x01000000u
#define ON_DATA	  0x02000000u
#define ON_READ	  0x04000000u
#define ON_WRITE  0x08000000u
#define IN_KERNEL 0x20000000u
#define IN_USER	  0x40000000u
#define TRAPS	  0x80000000u

static const struct {
	bool exists;
	uint32_t writable;
} registers[16] = {
	[SIM_BPC] = { true, UINT32_MAX },  [SIM_BDA] = { true, UINT32_MAX },
	[SIM_TAR] = { true, 0 },	   [SIM_DCIC] = { true, 0xff80f03f },
	[SIM_BADA] = { true, 0 },	   [SIM_BDAM] = { true, UINT32_MAX },
	[SIM_BPCM] = { true, UINT32_MAX }, [SIM_SR] = { true, 0xf27fff3f },
	[SIM_CAUSE] = { true, 0x300 },	   [SIM_EPC] = { true, 0 },
	[SIM_PRID] = { true, 0 },
};

bool sim_cop0_read(const struct sim *sim, unsigned int number, uint32_t *value)
{
	if (number >= SIM_COUNT(registers)) {
		*value = GARBAGE;
		return true;
	}
	if (number == SIM_PRID)
		*value = PROCESSOR_ID;
	else
		*value = sim->cpu.cop0[number];
	return registers[number].exists;
}

void sim_cop0_write(struct sim *sim, unsigned int number, uint32_t value)
{
	if (number >= SIM_COUNT(registers))
		return;
	sim->cpu.cop0[number] &= ~registers[number].writable;
	sim->cpu.cop0[number] |= value & registers[number].writable;
	sim_idle_forget(&sim->idle);
}

void sim_cop0_set_breakpoint(struct sim *sim, uint32_t addr, uint32_t code_mask, uint32_t data_mask,
			     uint32_t dcic)
{
	sim_cop0_write(sim, SIM_BPC, addr);
	sim_cop0_write(sim, SIM_BDA, addr);
	sim_cop0_write(sim, SIM_BPCM, code_mask);
	sim_cop0_write(sim, SIM_BDAM, data_mask);
	sim_cop0_write(sim, SIM_DCIC, dcic);
}

static void enter(struct sim *sim, enum sim_exception code, uint32_t vector)
{
	struct sim_cpu *const cpu = &sim->cpu;
	uint32_t *const cop0 = cpu->cop0;

	sim_cpu_finish_load(cpu);
	cop0[SIM_CAUSE] = (cop0[SIM_CAUSE] & SIM_CAUSE_PENDING) | code << 2;
	cop0[SIM_EPC] = cpu->pc;
	if (cpu->in_delay_slot) {
		cop0[SIM_CAUSE] |= SIM_CAUSE_BD;
		cop0[SIM_EPC] -= 4;
	}
	if (cpu->branch_taken) {
		cop0[SIM_CAUSE] |= SIM_CAUSE_BT;
		cop0[SIM_TAR] = cpu->next_pc;
	}
	cop0[SIM_SR] = (cop0[SIM_SR] & ~0x3fu) | (cop0[SIM_SR] << 2 & 0x3f);
	cpu->cycles++;
	if (cop0[SIM_SR] & SIM_SR_BEV)
		vector += ROM_VECTORS - SIM_KSEG0;
	sim_cpu_jump(cpu, vector);
	sim_idle_forget(&sim->idle);
}

void sim_cop0_raise(struct sim *sim, enum sim_exception code)
{
	enter(sim, code, SIM_GENERAL_VECTOR);
}

bool sim_cop0_may_access(struct sim *sim, uint32_t addr, unsigned int align,
			 enum sim_exception code)
{
	if (!(addr & (align - 1)) && !(sim->cpu.cop0[SIM_SR] & SIM_SR_KUC && addr >= SIM_KSEG0))
		return true;
	sim->cpu.cop0[SIM_BADA] = addr;
	sim_cop0_raise(sim, code);
	return false;
}

static bool breaks(struct sim *sim, uint32_t enables, uint32_t hit)
{
	uint32_t *const cop0 = sim->cpu.cop0;

	if (cop0[SIM_SR] & SIM_SR_KUC)
		enables |= IN_USER;
	else
		enables |= IN_KERNEL;
	if ((cop0[SIM_DCIC] & enables) != enables)
		return false;
	cop0[SIM_DCIC] |= HIT_ANY | hit;
	if (!(cop0[SIM_DCIC] & TRAPS))
		return false;
	enter(sim, SIM_EXC_BREAK, SIM_DEBUG_VECTOR);
	return true;
}

bool sim_cop0_breaks_on_fetch(struct sim *sim)
{
	const uint32_t *const cop0 = sim->cpu.cop0;

	return !((sim->cpu.pc ^ cop0[SIM_BPC]) & cop0[SIM_BPCM]) && breaks(sim, ON_PC, HIT_PC);
}

bool sim_cop0_breaks_on_data(struct sim *sim, uint32_t addr, bool writes)
{
	const uint32_t *const cop0 = sim->cpu.cop0;

	if ((addr ^ cop0[SIM_BDA]) & cop0[SIM_BDAM])
		return false;
	if (writes)
		return breaks(sim, ON_DATA | ON_WRITE, HIT_DATA | HIT_WRITE);
	return breaks(sim, ON_DATA | ON_READ, HIT_DATA | HIT_READ);
}
