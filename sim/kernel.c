// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/kernel.h"

#include <string.h>

#include "sim/machine.h"
#include "sim/mips.h"

#define RAM_SIZE_WORD	0x60
#define EXCEPTION_ENTRY 0xc80

/* Vectors, dispatchers and tables are real code and data, which programs may patch. */
static const struct table {
	uint32_t vector, dispatcher, entries, count;
} tables[] = {
	[SIM_BIOS_A] = { 0xa0, 0x5c4, 0x200, 0xc0 },
	[SIM_BIOS_B] = { 0xb0, 0x5e0, SIM_B_TABLE, 0x60 },
	[SIM_BIOS_C] = { 0xc0, 0x600, SIM_C_TABLE, 0x20 },
};

/* Code and data on both sides of the exception stack, and the control blocks. */
static const struct sim_range resident[] = {
	{ 0x80000c90, SIM_KERNEL_STACK - 0x80000c90 },
	{ SIM_KERNEL_STACK + SIM_KERNEL_STACK_SIZE,
	  0x8000c000 - SIM_KERNEL_STACK - SIM_KERNEL_STACK_SIZE },
	{ 0x8000e000, 0x2000 },
};

static uint32_t pattern(uint32_t addr)
{
	return (uint32_t)MIPS_RESERVED << 26 | (addr % SIM_RAM_SIZE * 0x9e3779b1u) >> 6;
}

void sim_resident_load(struct sim *sim, struct sim_range range)
{
	for (uint32_t addr = range.start; addr < range.start + range.size; addr += 4)
		sim_bytes_put(&sim->store.ram[addr % SIM_RAM_SIZE], 4, pattern(addr));
}

bool sim_resident_intact(const struct sim *sim, struct sim_range range)
{
	for (uint32_t addr = range.start; addr < range.start + range.size; addr += 4) {
		if (sim_bytes_get(&sim->store.ram[addr % SIM_RAM_SIZE], 4) != pattern(addr))
			return false;
	}
	return true;
}

static void put_word(struct sim *sim, uint32_t addr, uint32_t word)
{
	sim_bytes_put(&sim->store.ram[addr % SIM_RAM_SIZE], 4, word);
}

void sim_kernel_put_code(struct sim *sim, uint32_t addr, const uint32_t *code, size_t count)
{
	for (size_t i = 0; i < count; i++)
		put_word(sim, addr + 4 * i, code[i]);
}

void sim_kernel_put_jump(struct sim *sim, uint32_t addr, unsigned int via, uint32_t target)
{
	const uint32_t code[] = { MIPS_LI(via, target), MIPS_R(MIPS_JR, 0, via, 0), MIPS_NOP };

	sim_kernel_put_code(sim, addr, code, SIM_COUNT(code));
}

static void install_table(struct sim *sim, enum sim_bios_table which)
{
	const struct table *const table = &tables[which];
	const uint32_t dispatcher[] = {
		MIPS_SHIFT(MIPS_SLL, MIPS_T1, MIPS_T1, 2),
		MIPS_I(MIPS_LW, MIPS_T0, MIPS_T1, table->entries),
		MIPS_NOP,
		MIPS_R(MIPS_JR, 0, MIPS_T0, 0),
		MIPS_NOP,
	};

	sim_kernel_put_jump(sim, table->vector, MIPS_T0, table->dispatcher);
	sim_kernel_put_code(sim, table->dispatcher, dispatcher, SIM_COUNT(dispatcher));
	for (uint32_t number = 0; number < table->count; number++)
		put_word(sim, table->entries + 4 * number, SIM_BIOS_FUNCTION(which, number));
}

void sim_kernel_install(struct sim *sim)
{
	for (size_t i = 0; i < SIM_COUNT(resident); i++)
		sim_resident_load(sim, resident[i]);
	for (size_t i = 0; i < SIM_COUNT(tables); i++)
		install_table(sim, i);
	sim_kernel_put_jump(sim, 0, MIPS_K0, EXCEPTION_ENTRY);
	sim_kernel_put_jump(sim, SIM_GENERAL_VECTOR, MIPS_K0, EXCEPTION_ENTRY);
	sim_kernel_put_jump(sim, EXCEPTION_ENTRY, MIPS_K0, SIM_BIOS_EXCEPTION);
	put_word(sim, RAM_SIZE_WORD, SIM_RAM_SIZE >> 20);

	sim_icache_flush(&sim->store.icache);
	sim_io_set_irq_mask(sim, SIM_IRQ_VBLANK);
	sim->bios.installed = true;
	sim->bios.ram_written = false;
}

void sim_kernel_erase(struct sim *sim)
{
	memset(sim->store.ram, 0, SIM_KERNEL_SIZE);
}

bool sim_kernel_survives(struct sim *sim)
{
	if (!sim->bios.ram_written)
		return true;
	for (size_t i = 0; i < SIM_COUNT(resident); i++) {
		if (!sim_resident_intact(sim, resident[i])) {
			sim_console_stop(sim, "the kernel's RAM was overwritten");
			return false;
		}
	}
	sim->bios.ram_written = false;
	return true;
}

bool sim_kernel_vector_exists(struct sim *sim, uint32_t addr)
{
	bool is_vector = addr == SIM_GENERAL_VECTOR % SIM_RAM_SIZE;

	for (size_t i = 0; i < SIM_COUNT(tables); i++)
		is_vector |= addr == tables[i].vector;
	if (!is_vector || sim->bios.installed || sim_bytes_get(&sim->store.ram[addr], 4))
		return true;
	sim_console_stop(sim, "a jump to vector %02Xh before the BIOS has installed it", addr);
	return false;
}
