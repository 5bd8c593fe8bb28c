/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The instruction cache: 256 lines of four words. Stores to RAM do not reach it. */
#ifndef SIM_CPU_ICACHE_H
#define SIM_CPU_ICACHE_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/device/bus.h"

#define SIM_ICACHE_LINES 256
#define SIM_ICACHE_TAG	 0x1ffff000u

struct sim_icache {
	uint32_t tags[SIM_ICACHE_LINES]; /* the physical page, and a valid bit for each word */
	uint32_t words[SIM_ICACHE_LINES * 4];
};

static inline bool sim_icache_hit(const struct sim_icache *cache, uint32_t pc, uint32_t *word)
{
	const uint32_t tag = cache->tags[pc / 16 % SIM_ICACHE_LINES];

	*word = cache->words[pc / 4 % (SIM_ICACHE_LINES * 4)];
	return !((tag ^ pc) & SIM_ICACHE_TAG) && tag >> pc / 4 % 4 & 1 && sim_bus_is_cached(pc);
}

/* Fetches from memory, and fills the line if @pc is cached. Returns false on a bus error. */
bool sim_icache_miss(struct sim *sim, uint32_t pc, uint32_t *word);

void sim_icache_flush(struct sim_icache *cache);

/* Loads and stores while SR.IsC is set. The store returns false if it stopped the console. */
uint32_t sim_icache_read_isolated(struct sim *sim, uint32_t addr);
bool sim_icache_write_isolated(struct sim *sim, uint32_t addr, uint32_t value);

#endif
