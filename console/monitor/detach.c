// SPDX-License-Identifier: GPL-2.0-or-later
/* Taking the monitor out from beside a program that runs on. */
#include "console/monitor/inside.h"

#define NOP 0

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

	/* The program may have files open on pcdrv:, so the device stays, and its calls fail. */
	monitor_device_break = NOP;

	monitor_unhook();
	monitor_flush_cache();
}
