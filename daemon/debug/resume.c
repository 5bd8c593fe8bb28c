// SPDX-License-Identifier: GPL-2.0-or-later
/* How a stopped program goes on. A single step is the COP0 breakpoint at the next pc. */
#include "console/monitor/branch.h"
#include "daemon/debug/inside.h"

#define NOP 0

enum step_flag {
	STEP_THEN_CONTINUE = 1 << 0, /* its end is not reported, and the program runs on */
	STEP_NO_WATCHPOINT = 1 << 1,
};

static void add_watchpoint(const struct worker *worker, struct monitor_plan *plan)
{
	const struct points *points = &debug_of(worker)->points;

	if (!points->watched_len)
		return;

	plan->data = points->watched;
	plan->data_mask = points_address_mask(worker->cart, points->watched);
	plan->data_mask &= ~(points->watched_len - 1);
	plan->control |= points_watch_control(points->access);
}

static int release(struct worker *worker, const struct monitor_plan *plan)
{
	struct debug *debug = debug_of(worker);
	int err;

	err = box_write_words(worker->cart, MONITOR_POINTS, debug->points.software, plan->points);
	if (err)
		return err;

	err = box_write_words(worker->cart, IN_BOX(plan), plan, WORDS(*plan));
	if (err)
		return err;

	debug->orders.release = debug->news.stops;
	debug->stop = NO_STOP;
	return 0;
}

int resume_running(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	const struct points *points = &debug->points;
	struct monitor_plan plan = { .points = points->count, .pc = points->hardware };

	if (points->hardware)
		plan.control = DCIC_TRAP | DCIC_ON_PC;
	add_watchpoint(worker, &plan);

	debug->step = (struct step){ 0 };
	return release(worker, &plan);
}

/* The monitor cannot stop on its own way in, but for exit(), which stops the program anyway. */
static bool is_monitor_entry(uint32_t address)
{
	return address > MONITOR_EXIT && address < MONITOR_ENTRIES_END;
}

/* A breakpoint at a branch to itself would hit at once. So only its delay slot runs, in the box. */
static int displace_delay_slot(struct worker *worker, uint32_t pc, struct monitor_plan *plan)
{
	const int err = box_read_opcode(worker->cart, pc + 4, &plan->aside[0]);

	if (err)
		return err;

	plan->pc = IN_BOX(plan.aside[1]);
	return box_set_register(worker, FRAME_PC, IN_BOX(plan.aside[0]));
}

static int take_step(struct worker *worker, uint32_t opcode, unsigned int flags)
{
	struct debug *debug = debug_of(worker);
	const uint32_t pc = debug->frame[FRAME_PC];
	struct monitor_plan plan = { .control = DCIC_TRAP | DCIC_ON_PC,
				     .pc = branch_follow(pc, opcode, debug->frame) };
	int err;

	debug->step = (struct step){ .active = true,
				     .then_continue = flags & STEP_THEN_CONTINUE,
				     .displaced = plan.pc == pc,
				     .origin = pc };

	/* Step over a call of the monitor: stop behind the delay slot. */
	if (is_monitor_entry(plan.pc))
		plan.pc = pc + 8;

	if (debug->step.displaced) {
		err = displace_delay_slot(worker, pc, &plan);
		if (err)
			return err;
	}

	if (!(flags & STEP_NO_WATCHPOINT))
		add_watchpoint(worker, &plan);
	return release(worker, &plan);
}

static bool is_file_call(uint32_t opcode)
{
	return (BREAK_CODE(opcode) & ~0xff) == BREAK_FILES;
}

/* A break instruction of the program's own would stop it again, so it is skipped. */
static int skip_break(struct worker *worker, bool single_step)
{
	const uint32_t next = debug_of(worker)->frame[FRAME_PC] + 4;
	int err;

	if (single_step) {
		err = take_step(worker, NOP, 0);
		if (err)
			return err;
		return box_set_register(worker, FRAME_PC, next);
	}

	err = box_set_register(worker, FRAME_PC, next);
	if (err)
		return err;
	return resume_running(worker);
}

static bool has_any(const struct points *points)
{
	return points->count || points->hardware || points->watched_len;
}

/* What stopped the program here must not stop it again before it has moved. */
int resume_from_stop(struct worker *worker, bool single_step)
{
	const struct debug *debug = debug_of(worker);
	const uint32_t pc = debug->frame[FRAME_PC];
	const bool at_breakpoint = pc == debug->stop_pc && debug->stop == XPLORER_STOP_BREAKPOINT;
	const bool at_watchpoint = pc == debug->stop_pc && debug->stop == XPLORER_STOP_WATCHPOINT;
	unsigned int flags = 0;
	uint32_t opcode;
	const int err = box_read_opcode(worker->cart, pc, &opcode);

	if (err)
		return err;

	if (at_watchpoint)
		flags = STEP_NO_WATCHPOINT;

	if (at_breakpoint && is_break(opcode) && !is_file_call(opcode))
		return skip_break(worker, single_step);
	if (single_step)
		return take_step(worker, opcode, flags);
	if ((at_breakpoint || at_watchpoint) && has_any(&debug->points))
		return take_step(worker, opcode, flags | STEP_THEN_CONTINUE);
	return resume_running(worker);
}

/* The plan stays as it is, so a step goes on through the call. */
int resume_from_file_call(struct worker *worker, uint32_t v0, uint32_t v1)
{
	struct debug *debug = debug_of(worker);
	const uint32_t results[] = { v0, v1 };
	int err;

	err = box_write_words(worker->cart, IN_BOX(frame[R_V0]), results, WORDS(results));
	if (err)
		return err;

	err = box_set_register(worker, FRAME_PC, debug->stop_pc + 4);
	if (err)
		return err;

	debug->orders.release = debug->news.stops;
	return 0;
}

int resume_without_breakpoints(struct worker *worker)
{
	debug_of(worker)->points = (struct points){ 0 };
	return resume_running(worker);
}

/* A program that has exited or crashed stays stopped. */
int resume_without_debugger(struct worker *worker)
{
	struct debug *debug = debug_of(worker);
	int err;

	debug->points = (struct points){ 0 };
	if (debug->stop != XPLORER_STOP_EXIT && debug->stop != XPLORER_STOP_CRASH) {
		err = resume_from_stop(worker, false);
		if (err)
			return err;
	}

	debug->orders.listeners &= ~MONITOR_DEBUGGER;
	return 0;
}
