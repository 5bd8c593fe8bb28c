// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios/call.h"

#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

/* A frame begins with the room that the callee may use for its arguments. */
#define FRAME_RA     0x10
#define FRAME_LOCALS 0x14
#define FRAME_SIZE   (FRAME_LOCALS + sizeof(struct sim_locals))

#define WORD_CYCLES 5

static void fail(struct sim *sim, const char *verb, uint32_t addr)
{
	if (sim->console.runner != SIM_RUN_NOBODY)
		sim_console_stop(sim, "the BIOS cannot %s %08Xh", verb, addr);
}

uint32_t sim_bios_load(struct sim *sim, uint32_t addr, unsigned int size)
{
	uint32_t value;

	if (!(addr & (size - 1)) && sim_bus_read(sim, addr, size, &value))
		return value;
	fail(sim, "read", addr);
	return 0;
}

void sim_bios_store(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	if (addr & (size - 1) || !sim_bus_write(sim, addr, size, value))
		fail(sim, "write to", addr);
}

static bool is_ram(const struct sim *sim, uint32_t addr, unsigned int count)
{
	return !(addr & 3) && sim_bus_is_ram(addr) &&
	       sim_ram_offset(sim, addr) + 4 * count <= sim_ram_size(sim);
}

/* Each interrupt moves a whole register file both ways, so RAM is reached past the bus. */
void sim_bios_get_words(struct sim *sim, uint32_t addr, uint32_t *words, unsigned int count)
{
	if (!is_ram(sim, addr, count)) {
		for (unsigned int i = 0; i < count; i++)
			words[i] = sim_bios_get(sim, addr + 4 * i);
		return;
	}

	for (unsigned int i = 0; i < count; i++)
		words[i] = sim_bytes_get(&sim->store.ram[sim_ram_offset(sim, addr) + 4 * i], 4);
	sim->cpu.cycles += count * WORD_CYCLES;
}

void sim_bios_put_words(struct sim *sim, uint32_t addr, const uint32_t *words, unsigned int count)
{
	const bool direct = is_ram(sim, addr, count);

	/* The first and last word go through the bus, which notes the kernel blocks that change. */
	for (unsigned int i = 0; i < count; i++, addr += 4) {
		uint8_t *const bytes = &sim->store.ram[sim_ram_offset(sim, addr)];

		if (!direct || !i || i == count - 1) {
			sim_bios_put(sim, addr, words[i]);
			continue;
		}
		if (sim->has_undo_log)
			sim_undo_log_record(sim, bytes);
		sim_bytes_put(bytes, 4, words[i]);
		sim->cpu.cycles += WORD_CYCLES;
	}
}

void sim_bios_return(struct sim *sim, uint32_t result)
{
	struct sim_cpu *const cpu = &sim->cpu;

	for (unsigned int r = MIPS_AT; r <= MIPS_T7; r++)
		cpu->r[r] = SIM_BIOS_CLOBBERED;
	cpu->r[MIPS_T8] = SIM_BIOS_CLOBBERED;
	cpu->r[MIPS_T9] = SIM_BIOS_CLOBBERED;
	cpu->r[MIPS_V0] = result;
	cpu->cycles += SIM_BIOS_CALL_CYCLES;
	sim_cpu_jump(cpu, cpu->r[MIPS_RA]);
}

void sim_bios_call(struct sim *sim, uint32_t function, enum sim_bios_label back,
		   struct sim_locals locals)
{
	uint32_t *const r = sim->cpu.r;

	r[MIPS_SP] -= FRAME_SIZE;
	sim_bios_put(sim, r[MIPS_SP] + FRAME_RA, r[MIPS_RA]);
	for (unsigned int i = 0; i < SIM_COUNT(locals.word); i++)
		sim_bios_put(sim, r[MIPS_SP] + FRAME_LOCALS + 4 * i, locals.word[i]);
	r[MIPS_RA] = SIM_BIOS_LABEL(back);
	sim_cpu_jump(&sim->cpu, function);
}

struct sim_locals sim_bios_pop_frame(struct sim *sim)
{
	uint32_t *const r = sim->cpu.r;
	struct sim_locals locals;

	r[MIPS_RA] = sim_bios_get(sim, r[MIPS_SP] + FRAME_RA);
	for (unsigned int i = 0; i < SIM_COUNT(locals.word); i++)
		locals.word[i] = sim_bios_get(sim, r[MIPS_SP] + FRAME_LOCALS + 4 * i);
	r[MIPS_SP] += FRAME_SIZE;
	return locals;
}

uint32_t sim_bios_local_address(const struct sim *sim)
{
	return sim->cpu.r[MIPS_SP] - FRAME_SIZE + FRAME_LOCALS;
}

uint32_t sim_bios_table_entry(struct sim *sim, enum sim_bios_table table, unsigned int number)
{
	static const uint32_t starts[] = { SIM_A_TABLE, SIM_B_TABLE, SIM_C_TABLE };

	return sim_bios_get(sim, starts[table] + 4 * number);
}
