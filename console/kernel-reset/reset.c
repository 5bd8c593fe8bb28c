// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Puts the kernel back as the BIOS set it up, before a program is loaded. The firmware, a game or
 * the last program has left handlers in it, and they point into RAM that the new program will
 * cover.
 */
#include "console/bios.h"
#include "console/layout.h"

#include <stdbool.h>
#include <stddef.h>

#define PHYSICAL(address) ((address)&0x1fffffff)

/* This many entries in a row tell a table from all else in the ROM. */
#define MATCH_WORDS 8
/* The first entries of the A table are filled in at the boot, so its copy in ROM lacks them. */
#define A_MATCH_FROM 0x10

/* Room in the exception handler for four patches. */
#define PATCH_SLOTS	 0x70
#define PATCH_SLOTS_SIZE 0x40

#define DEFAULT_EVENTS	16
#define DEFAULT_THREADS 4

/* The chains in which the BIOS has its own handlers. */
#define CHAIN_SYSCALLS	 0
#define CHAIN_TIMERS	 1
#define CHAIN_INTERRUPTS 3
#define CHAINS_SIZE	 32

struct blocks {
	uint32_t *start;
	uint32_t size;
};

#define blocks_at(address) (*(struct blocks *)(address))

void kernel_reset_flush_cache(void);
void kernel_reset_main(void);

static __attribute__((noinline)) uint32_t call(uint32_t vector, uint32_t number, uint32_t argument)
{
	return bios_call(vector, number, argument);
}

static void clear(volatile uint32_t *at, uint32_t size)
{
	for (; size; size -= sizeof(*at))
		*at++ = 0;
}

static bool is_hook(uint32_t entry)
{
	return PHYSICAL(entry) >= PHYSICAL(BIOS_RAM_END) && PHYSICAL(entry) < PHYSICAL(BIOS_ROM);
}

/* Hooked entries prove nothing, so they do not count. */
static bool is_copy_of(const uint32_t *at, const uint32_t *entries)
{
	for (uint32_t matches = 0; matches < MATCH_WORDS; at++, entries++) {
		if (*at == *entries)
			matches++;
		else if (!is_hook(*entries))
			return false;
	}
	return true;
}

/* The BIOS copied each table from its ROM. Where that is differs with the version. */
static const uint32_t *find_in_rom(const uint32_t *entries)
{
	const uint32_t *const end =
		(const uint32_t *)(BIOS_ROM + BIOS_ROM_SIZE) - BIOS_A_TABLE_WORDS;

	for (const uint32_t *at = (const uint32_t *)BIOS_ROM; at < end; at++)
		if (is_copy_of(at, entries))
			return at;
	return NULL;
}

static void unhook_table(uint32_t *table, uint32_t words, uint32_t match_from)
{
	const uint32_t *original = NULL;

	for (uint32_t i = 0; i < words; i++) {
		if (!is_hook(table[i]))
			continue;
		if (!original)
			original = find_in_rom(table + match_from);
		if (!original)
			return;
		table[i] = (original - match_from)[i];
	}
}

/* The vectors may be hooked too, so the function that mends them is called past them. */
static void unhook_functions(void)
{
	uint32_t *const a_table = (uint32_t *)BIOS_A_TABLE;
	uint32_t *c_table;

	unhook_table(a_table, BIOS_A_TABLE_WORDS, A_MATCH_FROM);
	call(a_table[A_INSTALL_VECTORS], 0, 0);
	kernel_reset_flush_cache();

	unhook_table((uint32_t *)call(BIOS_B, B_GET_B_TABLE, 0), BIOS_B_TABLE_WORDS, 0);
	c_table = (uint32_t *)call(BIOS_B, B_GET_C_TABLE, 0);
	unhook_table(c_table, BIOS_C_TABLE_WORDS, 0);
	call(BIOS_C, C_ADJUST_A_TABLE, 0);

	if (PHYSICAL(c_table[C_EXCEPTION_HANDLER]) < PHYSICAL(BIOS_RAM_END))
		clear((uint32_t *)(c_table[C_EXCEPTION_HANDLER] + PATCH_SLOTS), PATCH_SLOTS_SIZE);
}

/* A game may have asked for so many control blocks that they reach into the monitor's RAM. */
static void shrink_blocks(void)
{
	struct blocks *const events = &blocks_at(BIOS_EVENTS);
	struct blocks *const threads = &blocks_at(BIOS_THREADS);

	if (PHYSICAL((uintptr_t)threads->start) + threads->size <= PHYSICAL(MONITOR_FLOOR))
		return;

	events->size = DEFAULT_EVENTS * BIOS_EVENT_SIZE;
	blocks_at(BIOS_PROCESSES).start = events->start + DEFAULT_EVENTS * BIOS_EVENT_SIZE / 4;
	threads->start = blocks_at(BIOS_PROCESSES).start + 1;
	threads->size = DEFAULT_THREADS * BIOS_THREAD_SIZE;
}

static void reset_threads(void)
{
	const struct blocks threads = blocks_at(BIOS_THREADS);

	for (uint32_t at = 0; at < threads.size; at += BIOS_THREAD_SIZE)
		threads.start[at / sizeof(uint32_t)] = at ? THREAD_FREE : THREAD_USED;
	*blocks_at(BIOS_PROCESSES).start = (uintptr_t)threads.start;
}

static void reset_interrupts(void)
{
	call(BIOS_C, C_INSTALL_EXCEPTION_HANDLER, 0);
	call(BIOS_B, B_RESET_ENTRY_INT, 0);
	call(BIOS_B, B_CHANGE_CLEAR_PAD, true);

	clear(blocks_at(BIOS_CHAINS).start, blocks_at(BIOS_CHAINS).size);
	clear(blocks_at(BIOS_EVENTS).start, blocks_at(BIOS_EVENTS).size);
	call(BIOS_C, C_ENQUEUE_SYSCALLS, CHAIN_SYSCALLS);
	call(BIOS_C, C_ENQUEUE_INTERRUPTS, CHAIN_INTERRUPTS);
	call(BIOS_C, C_ENQUEUE_TIMERS, CHAIN_TIMERS);
}

void kernel_reset_main(void)
{
	/* Firmware that answers while the console boots may have no kernel under it yet. */
	if (blocks_at(BIOS_CHAINS).size != CHAINS_SIZE)
		return;

	unhook_functions();
	shrink_blocks();
	reset_threads();
	reset_interrupts();

	/* OpenBIOS would keep every device, and add its own once more. */
	if (blocks_at(BIOS_DEVICES).start)
		clear(blocks_at(BIOS_DEVICES).start, BIOS_DEVICES_SIZE);
	call(BIOS_C, C_INSTALL_DEVICES, false);
}
