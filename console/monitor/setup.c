// SPDX-License-Identifier: GPL-2.0-or-later
/* Hooking into the BIOS: two vectors, six functions, the terminal's driver and a device. */
#include "console/monitor/inside.h"

#define FILE_SIZE     0x2c
#define FILE_DEVICE   0x1c
#define DEVICE_IN_OUT 0x18
#define DEVICE_IOCTL  0x20

#define R_RA 31

static __attribute__((noinline)) void replace(enum hook hook, uint32_t address, uint32_t function)
{
	box.hooks[hook] = (struct monitor_hook){ address, word_at(address), function };
	word_at(address) = function;
}

/* The BIOS's vector jumps through k0, so a copy of it works anywhere. */
static __attribute__((noinline)) void divert(uint32_t *vector, uint32_t *copy, uint32_t words,
					     void (*to)(void))
{
	while (words--)
		copy[words] = vector[words];
	vector[0] = JUMP_TO(to);
	vector[1] = 0;
}

void monitor_attach(void)
{
	const uint32_t terminal = word_at(word_at(BIOS_FILES) + FILE_SIZE + FILE_DEVICE);
	const uint32_t b_table = bios_call(BIOS_B, B_GET_B_TABLE, 0);

	/* Some games keep a key of their copy protection in these registers. */
	box.old_pc = read_cop0(COP0_BREAK_PC);
	box.old_pc_mask = read_cop0(COP0_BREAK_PC_MASK);
	box.old_data = read_cop0(COP0_BREAK_DATA);
	box.old_data_mask = read_cop0(COP0_BREAK_DATA_MASK);

	replace(HOOK_B_EXIT, b_table + 4 * B_EXIT, MONITOR_EXIT);
	replace(HOOK_LAST_EXIT, BIOS_A_TABLE + 4 * A_LAST_EXIT, MONITOR_EXIT);
	replace(HOOK_EXIT, MONITOR_SIGN, MONITOR_EXIT);
	replace(HOOK_TERMINAL, terminal + DEVICE_IN_OUT, (uintptr_t)monitor_in_out);
	replace(HOOK_TERMINAL_IOCTL, terminal + DEVICE_IOCTL, (uintptr_t)monitor_ioctl);
	replace(HOOK_SET_CONF, BIOS_A_TABLE + 4 * A_SET_CONF, (uintptr_t)monitor_set_conf);
	replace(HOOK_OPEN_EVENT, b_table + 4 * B_OPEN_EVENT, (uintptr_t)monitor_open_event);
	replace(HOOK_OPEN_THREAD, b_table + 4 * B_OPEN_THREAD, (uintptr_t)monitor_open_thread);

	box.next = (uintptr_t)box.old_vector;
	divert(GENERAL_VECTOR, box.old_vector, 4, monitor_exception);
	divert(DEBUG_VECTOR, box.old_debug_vector, 2, monitor_trap);
	monitor_flush_cache();
}

/* The PC has filled the frame in. */
void monitor_begin(void)
{
	box.busy = true;
	box.handled = true;
	bios_call(BIOS_B, B_ADD_DEVICE, (uintptr_t)monitor_device);
	monitor_attach();

	box.frame[R_RA] = (uintptr_t)monitor_return;
	box.frame[FRAME_STATUS] = STATUS_GTE | STATUS_HARDWARE | STATUS_WAS_ENABLED;
	box.has_vblank = true;
	port_at(IRQ_MASK) = OUR_IRQ_MASK;
}
