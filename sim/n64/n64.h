/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An N64 that runs the code which a cart's firmware calls: its CPU, its caches and its PI. */
#ifndef SIM_N64_N64_H
#define SIM_N64_N64_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/n64/saves.h"

struct sim;

#define SIM_N64_UNCACHED 0x20000000u /* the address bit that turns KSEG0 into KSEG1 */

#define SIM_N64_CACHE_LINES 512
#define SIM_N64_CODE_LINE   32
#define SIM_N64_DATA_LINE   16

struct sim_n64_cache {
	uint32_t tags[SIM_N64_CACHE_LINES];
	uint8_t bytes[SIM_N64_CACHE_LINES][SIM_N64_CODE_LINE];
};

struct sim_n64_caches {
	struct sim_n64_cache code, data;
};

/* The peripheral interface, through which the CPU reaches the cartridge bus. */
struct sim_n64_pi {
	uint32_t ram_address, cart_address;
	uint32_t timings[8]; /* latency, pulse, page and release of domain 1, then of domain 2 */
	uint64_t write_ends_ns, dma_ends_ns;
};

/* The general registers and the pc are those of struct sim_cpu. */
struct sim_n64 {
	uint64_t cycles; /* of 93.75 MHz */
	uint32_t status;
	uint32_t count_offset;
	struct sim_n64_pi pi;
	struct sim_n64_saves saves;
	bool xplorer64_shows_game;
	uint8_t xplorer64_gate; /* enum sim_xplorer64_gate */
};

void sim_n64_reset(struct sim *sim);

/*
 * The firmware calls the code at @addr, with interrupts off. If that returns, the firmware ends its
 * command. It must then have its registers back, or the console stops.
 */
void sim_n64_call(struct sim *sim, uint32_t addr);

/* Runs until @until_ns, or until the console belongs to someone else. */
void sim_n64_run(struct sim *sim, uint64_t until_ns);

/* The CPU's clock, and a wait of the CPU. */
uint64_t sim_n64_now_ns(const struct sim *sim);
void sim_n64_stall(struct sim *sim, uint64_t ns);

#endif
