/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the BIOS keeps in the first 64 KB of RAM, and how code that we model in C occupies RAM. */
#ifndef SIM_KERNEL_H
#define SIM_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/inspect.h"

#define SIM_KERNEL_SIZE	      0x10000u
#define SIM_KERNEL_STACK      0x80007800u
#define SIM_KERNEL_STACK_SIZE 0x1000u
#define SIM_B_TABLE	      0x874u
#define SIM_C_TABLE	      0x674u
#define SIM_THREADS	      0xe1f4u
#define SIM_THREAD_SIZE	      0xc0u

/*
 * Resident code is a fixed pattern of reserved opcodes. It works while the pattern is whole, so
 * a routine may borrow the room and put it back.
 */
void sim_resident_load(struct sim *sim, struct sim_range range);
bool sim_resident_intact(const struct sim *sim, struct sim_range range);

void sim_kernel_put_code(struct sim *sim, uint32_t addr, const uint32_t *code, size_t count);
void sim_kernel_put_jump(struct sim *sim, uint32_t addr, unsigned int via, uint32_t target);

void sim_kernel_install(struct sim *sim);
void sim_kernel_erase(struct sim *sim);

/* Stops the console unless the kernel's code and control blocks are intact. */
bool sim_kernel_survives(struct sim *sim);

/* Stops the console if @addr is a vector that nobody has filled yet. */
bool sim_kernel_vector_exists(struct sim *sim, uint32_t addr);

#endif
