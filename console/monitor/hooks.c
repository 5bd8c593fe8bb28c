// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor's hold on the BIOS: two vectors, three functions and the terminal's driver. */
#include "console/monitor/inside.h"

#define DEBUG_VECTOR   ((uint32_t *)BIOS_DEBUG_VECTOR)
#define GENERAL_VECTOR ((uint32_t *)BIOS_GENERAL_VECTOR)

#define FILE_SIZE     0x2c
#define FILE_DEVICE   0x1c
#define DEVICE_IN_OUT 0x18

#define JUMP_OPCODE 0x08000000

static void copy(uint32_t *to, const uint32_t *from, uint32_t words)
{
	while (words--)
		to[words] = from[words];
}

static void divert(uint32_t *vector, void (*to)(void))
{
	vector[0] = JUMP_OPCODE | (uintptr_t)to << 4 >> 6;
	vector[1] = 0;
}

static void replace(uint32_t hook, uint32_t address, uint32_t function)
{
	box.hooks[hook].address = address;
	box.hooks[hook].old = word_at(address);
	word_at(address) = function;
}

/* The BIOS's vector jumps through k0, so a copy of it works anywhere. */
void monitor_hook(void)
{
	const uint32_t terminal = word_at(word_at(BIOS_FILES) + FILE_SIZE + FILE_DEVICE);

	replace(0, bios_call(BIOS_B, B_GET_B_TABLE, 0) + 4 * B_EXIT, MONITOR_EXIT);
	replace(1, BIOS_A_TABLE + 4 * A_LAST_EXIT, MONITOR_EXIT);
	replace(2, MONITOR_SIGN, MONITOR_EXIT);
	replace(3, terminal + DEVICE_IN_OUT, (uintptr_t)monitor_in_out);

	copy(box.old_vector, GENERAL_VECTOR, 4);
	copy(box.old_debug_vector, DEBUG_VECTOR, 2);
	box.next = (uintptr_t)box.old_vector;
	divert(GENERAL_VECTOR, monitor_exception);
	divert(DEBUG_VECTOR, monitor_trap);
	monitor_flush_cache();
}

/* For the loader, which flushes the cache before anything else runs. */
void monitor_unhook(void)
{
	for (uint32_t i = 0; i < sizeof(box.hooks) / sizeof(box.hooks[0]); i++)
		word_at(box.hooks[i].address) = box.hooks[i].old;
	copy(GENERAL_VECTOR, box.old_vector, 4);
	copy(DEBUG_VECTOR, box.old_debug_vector, 2);
}
