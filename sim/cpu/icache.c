// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/icache.h"

#include <string.h>

#include "sim/machine.h"

#define ALL_VALID   0xfu
#define TAG_MATCHES 0x10u

static uint32_t *tag_of(struct sim *sim, uint32_t addr)
{
	return &sim->store.icache.tags[addr / 16 % SIM_ICACHE_LINES];
}

static uint32_t *word_of(struct sim *sim, uint32_t addr)
{
	return &sim->store.icache.words[addr / 4 % (SIM_ICACHE_LINES * 4)];
}

bool sim_icache_miss(struct sim *sim, uint32_t pc, uint32_t *word)
{
	uint32_t *const tag = tag_of(sim, pc);
	unsigned int first = pc / 4 % 4, count;
	uint32_t start;

	if (!sim_bus_is_cached(pc) || !(sim->bus.bcc & SIM_BCC_IS1))
		return sim_bus_fetch(sim, pc, word, 1);

	/* A new line fills from the wanted word on; a partly valid one fills whole. */
	if (!((*tag ^ pc) & SIM_ICACHE_TAG) && *tag & ALL_VALID)
		first = 0;
	if (pc % 16 || sim->bus.bcc & SIM_BCC_IBLKSZ)
		count = 4 - first;
	else
		count = 2;
	start = (pc & ~0xfu) + 4 * first;
	if (!sim_bus_fetch(sim, start, word_of(sim, start), count))
		return false;
	*tag = (pc & SIM_ICACHE_TAG) | ((1u << count) - 1) << first;
	*word = *word_of(sim, pc);
	return true;
}

void sim_icache_flush(struct sim_icache *cache)
{
	memset(cache->tags, 0, sizeof(cache->tags));
}

uint32_t sim_icache_read_isolated(struct sim *sim, uint32_t addr)
{
	const uint32_t tag = *tag_of(sim, addr);

	if (!(sim->bus.bcc & SIM_BCC_TAG))
		return *word_of(sim, addr);
	if ((tag ^ addr) & SIM_ICACHE_TAG)
		return tag & ALL_VALID;
	return (tag & ALL_VALID) | TAG_MATCHES;
}

bool sim_icache_write_isolated(struct sim *sim, uint32_t addr, uint32_t value)
{
	sim_idle_forget(&sim->idle);
	if (!(sim->bus.bcc & SIM_BCC_IS1))
		return true;
	if (sim_bus_is_cached(sim->cpu.pc)) {
		sim_console_stop(sim, "cached code at %08Xh wrote to the isolated cache",
				 sim->cpu.pc);
		return false;
	}
	if (sim->bus.bcc & SIM_BCC_TAG)
		*tag_of(sim, addr) = (addr & SIM_ICACHE_TAG) | (value & ALL_VALID);
	else
		*word_of(sim, addr) = value;
	return true;
}
