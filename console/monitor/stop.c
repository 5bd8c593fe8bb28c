// SPDX-License-Identifier: GPL-2.0-or-later
/* Stopping the program, and letting it go. */
#include "console/monitor/inside.h"

#define R_V0 2
#define R_V1 3

#define addresses ((const uint32_t *)MONITOR_POINTS)
#define originals ((uint32_t *)MONITOR_POINTS + MONITOR_POINTS_MAX)

/* An interrupt comes after a GTE command has run, and still points at it. */
void monitor_keep_from_bios(void)
{
	if (!box.handled && CAUSE_CODE(box.frame[FRAME_CAUSE]) == CODE_INTERRUPT &&
	    word_at(box.frame[FRAME_PC]) >> GTE_COMMAND_SHIFT == GTE_COMMAND)
		box.frame[FRAME_PC] += 4;
	box.handled = true;
}

/* Breakpoints are in memory only while the program runs, unless it has written over them. */
void monitor_stop(enum monitor_why why)
{
	uint32_t i = box.planted;

	while (i--)
		if (word_at(addresses[i]) == BREAK_OPCODE(BREAK_OURS))
			word_at(addresses[i]) = originals[i];
	box.planted = 0;

	monitor_keep_from_bios();
	box.news.stops++;
	box.news.why = why;
}

void monitor_go_on(void)
{
	uint32_t i;

	for (i = 0; i < box.plan.points; i++) {
		originals[i] = word_at(addresses[i]);
		word_at(addresses[i]) = BREAK_OPCODE(BREAK_OURS);
	}
	box.planted = i;
	monitor_flush_cache();

	write_cop0(COP0_BREAK_PC, box.plan.control ? box.plan.pc : box.old_pc);
	write_cop0(COP0_BREAK_PC_MASK, PHYSICAL_MASK);
	write_cop0(COP0_BREAK_DATA, box.plan.data);
	write_cop0(COP0_BREAK_DATA_MASK, box.plan.data_mask);
	box.hits = box.plan.control;
	box.news.why = MONITOR_RUNS;
	box.commands_left = 0;
}

void monitor_fail_file_call(void)
{
	box.frame[R_V0] = -1;
	box.frame[R_V1] = -1;
	box.frame[FRAME_PC] += 4;
	box.handled = true;
}

/* A program that waits for nobody stays where it is, for a debugger that may come. */
void monitor_forget_pc(void)
{
	const bool had_debugger = box.orders.listeners & MONITOR_DEBUGGER;

	box.orders.record = MONITOR_RECORDS_NOTHING;
	if (!box.news.why)
		return;

	box.orders.listeners = 0;
	box.plan.points = 0;
	box.plan.control = 0;
	if (box.news.why == MONITOR_FILE_CALL)
		monitor_fail_file_call();
	else if (!had_debugger && box.news.why != MONITOR_LEAVING)
		return;
	monitor_go_on();
}
