// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor's hooks in the BIOS: two vectors, four functions and the terminal's driver. */
#include "console/monitor/inside.h"

#define FILE_SIZE     0x2c
#define FILE_DEVICE   0x1c
#define DEVICE_IN_OUT 0x18

enum hook {
	HOOK_B_EXIT,
	HOOK_LAST_EXIT,
	HOOK_EXIT,
	HOOK_TERMINAL,
	HOOK_SET_CONF,
};

typedef uint32_t set_conf_fn(uint32_t events, uint32_t threads, uint32_t stack);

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

/* Sony's BIOS allocates the control blocks anew, and would overwrite the core. OpenBIOS does not.
 */
static uint32_t set_conf(uint32_t events, uint32_t threads, uint32_t stack)
{
	static const char notice[] = "SetConf needs the monitor's RAM, so it leaves\n";
	const uint32_t size = events * BIOS_EVENT_SIZE + threads * BIOS_THREAD_SIZE;
	set_conf_fn *const original = (set_conf_fn *)box.hooks[HOOK_SET_CONF].old;
	uint32_t status;

	if (size > MONITOR_FLOOR - BIOS_HEAP - BIOS_HEAP_FIXED && !is_openbios()) {
		monitor_print(notice, sizeof(notice) - 1);
		status = read_cop0(COP0_STATUS);
		write_cop0(COP0_STATUS, status & ~STATUS_ENABLED);
		monitor_detach();
		write_cop0(COP0_STATUS, status);
	}
	return original(events, threads, stack);
}

void monitor_attach(void)
{
	const uint32_t terminal = word_at(word_at(BIOS_FILES) + FILE_SIZE + FILE_DEVICE);

	/* Some games keep a key of their copy protection in these registers. */
	box.old_pc = read_cop0(COP0_BREAK_PC);
	box.old_pc_mask = read_cop0(COP0_BREAK_PC_MASK);
	box.old_data = read_cop0(COP0_BREAK_DATA);
	box.old_data_mask = read_cop0(COP0_BREAK_DATA_MASK);

	replace(HOOK_B_EXIT, bios_call(BIOS_B, B_GET_B_TABLE, 0) + 4 * B_EXIT, MONITOR_EXIT);
	replace(HOOK_LAST_EXIT, BIOS_A_TABLE + 4 * A_LAST_EXIT, MONITOR_EXIT);
	replace(HOOK_EXIT, MONITOR_SIGN, MONITOR_EXIT);
	replace(HOOK_TERMINAL, terminal + DEVICE_IN_OUT, (uintptr_t)monitor_in_out);
	replace(HOOK_SET_CONF, BIOS_A_TABLE + 4 * A_SET_CONF, (uintptr_t)set_conf);

	box.next = (uintptr_t)box.old_vector;
	divert(GENERAL_VECTOR, box.old_vector, 4, monitor_exception);
	divert(DEBUG_VECTOR, box.old_debug_vector, 2, monitor_trap);
	monitor_flush_cache();
}

/* It needs interrupts off, and no breakpoint in memory. */
void monitor_detach(void)
{
	box.orders.record = MONITOR_RECORDS_NOTHING;
	if (box.news.recording)
		monitor_update_recording();

	/* The next command may bring the monitor anew, over the one that would serve it. */
	box.commands_left = 0;
	box.hits = 0;
	write_cop0(COP0_DEBUG, 0);
	write_cop0(COP0_BREAK_PC, box.old_pc);
	write_cop0(COP0_BREAK_PC_MASK, box.old_pc_mask);
	write_cop0(COP0_BREAK_DATA, box.old_data);
	write_cop0(COP0_BREAK_DATA_MASK, box.old_data_mask);

	monitor_unhook();
	monitor_flush_cache();
}
