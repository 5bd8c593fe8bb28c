/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How the BIOS's routines reach memory, return, and call MIPS code. */
#ifndef SIM_BIOS_CALL_H
#define SIM_BIOS_CALL_H

#include <stdint.h>

#include "sim/bios/bios.h"

#define SIM_BIOS_CALL_CYCLES (8 * 27)
#define SIM_BIOS_CLOBBERED   0xdeadb105u
#define SIM_BIOS_FAILED	     UINT32_MAX

/*
 * What a routine keeps across a call; each file names the words in its enum local. They lie on the
 * caller's stack, so routines can nest.
 */
#define SIM_LOCAL_COUNT 3

struct sim_locals {
	uint32_t word[SIM_LOCAL_COUNT];
};

/* A bad address stops the console, and reads as 0. */
uint32_t sim_bios_load(struct sim *sim, uint32_t addr, unsigned int size);
void sim_bios_store(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value);

static inline uint32_t sim_bios_get(struct sim *sim, uint32_t addr)
{
	return sim_bios_load(sim, addr, 4);
}

static inline void sim_bios_put(struct sim *sim, uint32_t addr, uint32_t word)
{
	sim_bios_store(sim, addr, 4, word);
}

void sim_bios_get_words(struct sim *sim, uint32_t addr, uint32_t *words, unsigned int count);
void sim_bios_put_words(struct sim *sim, uint32_t addr, const uint32_t *words, unsigned int count);

/* Returns to ra, and clobbers every register that the calling convention allows. */
void sim_bios_return(struct sim *sim, uint32_t result);

/* Calls @function with the arguments that are in the registers, and goes on at @back. */
void sim_bios_call(struct sim *sim, uint32_t function, enum sim_bios_label back,
		   struct sim_locals locals);

/* At that label: restores ra and sp. */
struct sim_locals sim_bios_pop_frame(struct sim *sim);

/* Where the next call will keep its first local. */
uint32_t sim_bios_local_address(const struct sim *sim);

/* What the table in RAM holds for a function, which a program may have replaced. */
uint32_t sim_bios_table_entry(struct sim *sim, enum sim_bios_table table, unsigned int number);

#endif
