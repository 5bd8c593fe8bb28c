// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/bios/resident.h"

#include "sim/cpu/mips.h"
#include "sim/machine.h"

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
