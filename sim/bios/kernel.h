/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the BIOS keeps in the first 64 KB of RAM. */
#ifndef SIM_BIOS_KERNEL_H
#define SIM_BIOS_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/inspect.h"

#define SIM_KERNEL_SIZE	      0x10000u
#define SIM_KERNEL_STACK      0x80007800u
#define SIM_KERNEL_STACK_SIZE 0x1000u
#define SIM_A_TABLE	      0x200u
#define SIM_B_TABLE	      0x874u
#define SIM_C_TABLE	      0x674u

/* In the table of tables, each followed by a size. */
#define SIM_CHAINS_POINTER  0x100u
#define SIM_PROCESS_POINTER 0x108u
#define SIM_THREADS_POINTER 0x110u
#define SIM_EVENTS_POINTER  0x120u
#define SIM_FILES_POINTER   0x140u
#define SIM_DEVICES_POINTER 0x150u

/* The control blocks. */
#define SIM_CHAINS	     4u
#define SIM_CHAIN_SIZE	     8u
#define SIM_EVENT_COUNT	     16u
#define SIM_EVENT_SIZE	     0x1cu
#define SIM_THREADS	     0xe1f4u
#define SIM_THREAD_SIZE	     0xc0u
#define SIM_THREAD_FREE	     0x1000u
#define SIM_THREAD_USED	     0x4000u
#define SIM_DEVICES	     0x6ee0u
#define SIM_DEVICE_COUNT     10u
#define SIM_DEVICE_SIZE	     0x50u
#define SIM_DEVICE_CONSTANTS 0x7200u
#define SIM_SEARCHED_FILE    0x73fcu /* a word: the block that firstfile() has used */
#define SIM_FILES	     0x7400u
#define SIM_FILE_COUNT	     16u
#define SIM_FILE_SIZE	     0x2cu

/* The chains in which the BIOS has an element of its own, and that element's address. */
enum sim_chain {
	SIM_CHAIN_SYSCALLS = 0,
	SIM_CHAIN_TIMERS = 1,
	SIM_CHAIN_IRQS = 3,
};

#define SIM_ELEMENT(chain) (0x7300u + 16 * (chain))

/* The bit of sim_bios.written for a physical address in the kernel's RAM. */
#define SIM_KERNEL_BLOCK(addr) (UINT64_C(1) << (addr) / 0x400)

void sim_kernel_put_word(struct sim *sim, uint32_t addr, uint32_t word);
void sim_kernel_put_code(struct sim *sim, uint32_t addr, const uint32_t *code, size_t count);
void sim_kernel_put_jump(struct sim *sim, uint32_t addr, unsigned int via, uint32_t target);

/* Lays the kernel's heap out anew, with the default handlers. Returns false if it is too small. */
bool sim_kernel_allocate_blocks(struct sim *sim, uint32_t event_count, uint32_t thread_count);

void sim_kernel_install(struct sim *sim);
void sim_kernel_install_vector(struct sim *sim);
void sim_kernel_install_call_vectors(struct sim *sim);
void sim_kernel_adjust_a_table(struct sim *sim);
void sim_kernel_erase(struct sim *sim);

/* The byte at this physical address of the BIOS's ROM: filler, but for the three tables. */
uint8_t sim_kernel_rom_byte(uint32_t addr);

/* Stops the console unless the kernel's code is intact. */
bool sim_kernel_survives(struct sim *sim);

/* Stops the console if @addr is a vector that nobody has filled yet. */
bool sim_kernel_vector_exists(struct sim *sim, uint32_t addr);

#endif
