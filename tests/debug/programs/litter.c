// SPDX-License-Identifier: GPL-2.0-or-later
/* Leaves a hook of each kind in the kernel. All lead to one function, which tidy.c overwrites. */
#include "tests/debug/programs/bios.h"
#include "tests/debug/programs/kernel.h"

#define JUMP(to) (0x08000000 | (uintptr_t)(to) << 4 >> 6)

int main(void)
{
	static uint32_t element[4], exit_buffer[12], device[20];
	static const char name[] = "junk";
	uint32_t *const hook = (uint32_t *)HOOK;

	enter_critical_section();
	hook[0] = 0x03e00008; /* jr ra */
	hook[1] = 0x00001021; /* move v0, zero */

	element[2] = HOOK;
	bios_enqueue(2, element);
	bios_enable_event(bios_open_event(EVENT_VBLANK, SPEC_INTERRUPT, MODE_CALLBACK, HOOK));
	exit_buffer[0] = HOOK;
	bios_hook_entry_int(exit_buffer);
	bios_change_clear_counter(COUNTER_VBLANK, 0);

	for (int i = 4; i < 20; i++)
		device[i] = HOOK;
	device[0] = (uintptr_t)name;
	bios_add_device(device);

	a_table()[A_PRINTF] = HOOK;
	b_table()[B_PUTCHAR] = HOOK;
	c_table()[C_ENQUEUE] = HOOK;
	patch_slots()[0] = JUMP(HOOK) | 0x04000000; /* jal */
	second_thread()[0] = THREAD_USED;
	return 0;
}
