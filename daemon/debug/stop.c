// SPDX-License-Identifier: GPL-2.0-or-later
/* Why the program has stopped, and how it goes on. A step is the COP0 breakpoint at the next pc. */
#include "daemon/debug/branch.h"
#include "daemon/debug/inside.h"

/* COP0's breakpoint control. */
#define HIT_PC	 0x00000002
#define HIT_DATA 0x00000004
#define ON_PC	 0x01000000
#define ON_DATA	 0x02000000
#define ON_READ	 0x04000000
#define ON_WRITE 0x08000000
#define TRAP_ON	 0xe0800000

#define CODE_BAD_LOAD  4
#define CODE_BAD_STORE 5

static bool is_break(uint32_t opcode)
{
	return (opcode & 0xfc00003f) == BREAK_OPCODE(0);
}

/* What compilers put behind a division, for a zero and for an overflow. */
static bool is_division_check(uint32_t opcode)
{
	return is_break(opcode) && (opcode >> 16 == 6 || opcode >> 16 == 7);
}

static bool is_planted(const struct points *points, uint32_t address)
{
	uint32_t i;

	for (i = 0; i < points->count; i++)
		if (psx_ram_offset(points->software[i]) == psx_ram_offset(address))
			return true;
	return false;
}

static void tell_one(struct session *session, uint32_t type)
{
	const struct debug *debug = &session->worker->debug;
	uint8_t frame[sizeof(debug->frame)];
	struct message event = { MESSAGE_EVENT,
				 { type, debug->stop, debug->stop_value, debug->stop_address },
				 frame,
				 debug->stop == XPLORER_STOP_GONE ? 0 : sizeof(frame) };
	unsigned int i;

	if (type == XPLORER_EVENT_FILE) {
		event.word[1] = debug->life;
		event.word[3] = debug->stop_serial;
	}
	for (i = 0; i < FRAME_WORDS; i++)
		message_put32(frame + 4 * i, debug->frame[i]);
	session_send(session, &event);
	session->told_stop = debug->stop_serial;
}

/* Whoever has not heard of the present stop does now; a terminal only after its last output. */
void stop_tell(struct worker *worker, bool output_is_out)
{
	const struct debug *debug = &worker->debug;
	const bool is_call =
		!debug->stop && is_stopped(debug) && debug->news.why == MONITOR_FILE_CALL;
	const uint32_t type = is_call ? XPLORER_EVENT_FILE : debug->stop ? XPLORER_EVENT_STOP : 0;
	struct session *session;

	LIST_FOREACH(session, &worker->sessions, link)
		if (session->subscription & type && session->told_stop != debug->stop_serial &&
		    (output_is_out || !(session->subscription & XPLORER_EVENT_OUTPUT)))
			tell_one(session, type);
}

static int set_pc(struct worker *worker, uint32_t pc)
{
	const int err = box_write_words(worker->cart, IN_BOX(frame[FRAME_PC]), &pc, 1);

	if (!err)
		worker->debug.frame[FRAME_PC] = pc;
	return err;
}

/* A pc that leads nowhere has no instruction, and a read there would crash the monitor. */
static int fetch_opcode(struct cart *cart, uint32_t address, uint32_t *opcode)
{
	*opcode = 0;
	if (address % 4 || cart->ops->check(cart, CART_READ, address, 4))
		return 0;
	return box_read_words(cart, address, opcode, 1);
}

static int release(struct worker *worker, struct monitor_plan *plan, bool watching)
{
	struct debug *debug = &worker->debug;
	const struct points *points = &debug->points;
	int err;

	if (watching && points->watched_len) {
		plan->data = points->watched;
		plan->data_mask = PSX_PHYSICAL_MASK & -points->watched_len;
		plan->control |= TRAP_ON | ON_DATA |
				 (points->access & XPLORER_POINT_READ ? ON_READ : 0) |
				 (points->access & XPLORER_POINT_WRITE ? ON_WRITE : 0);
	}

	err = box_write_words(worker->cart, MONITOR_POINTS, points->software, plan->points)
		      ?: box_write_words(worker->cart, IN_BOX(plan), plan, WORDS(*plan));
	if (err)
		return err;

	debug->orders.release = debug->news.stops;
	debug->stop = 0;
	return 0;
}

static int run_free(struct worker *worker)
{
	const struct points *points = &worker->debug.points;
	struct monitor_plan plan = { .points = points->count,
				     .control = points->hardware ? TRAP_ON | ON_PC : 0,
				     .pc = points->hardware };

	worker->debug.step = (struct step){ 0 };
	return release(worker, &plan, true);
}

static int take_step(struct worker *worker, uint32_t opcode, bool goes_on, bool watching)
{
	struct debug *debug = &worker->debug;
	const uint32_t pc = debug->frame[FRAME_PC];
	struct monitor_plan plan = { .control = TRAP_ON | ON_PC,
				     .pc = branch_follow(pc, opcode, debug->frame) };
	int err = 0;

	debug->step = (struct step){ true, goes_on, plan.pc == pc, pc };

	/* The monitor cannot stop on its own way in. */
	if (plan.pc - MONITOR_EXIT < MONITOR_ENTRIES_END - MONITOR_EXIT && plan.pc != MONITOR_EXIT)
		plan.pc = pc + 8;

	/* A branch to itself would stop before it began. All that it does is in its delay slot. */
	if (debug->step.aside) {
		plan.pc = IN_BOX(plan.aside[1]);
		err = fetch_opcode(worker->cart, pc + 4, &plan.aside[0])
			      ?: set_pc(worker, IN_BOX(plan.aside[0]));
	}
	return err ? err : release(worker, &plan, watching);
}

/* What stopped the program here must not stop it again before it has moved. */
int stop_go_on(struct worker *worker, bool step)
{
	struct debug *debug = &worker->debug;
	const struct points *points = &debug->points;
	const uint32_t pc = debug->frame[FRAME_PC];
	const enum xplorer_stop stop = pc == debug->stop_pc ? debug->stop : 0;
	const bool at_point = stop == XPLORER_STOP_BREAKPOINT || stop == XPLORER_STOP_WATCHPOINT;
	uint32_t opcode;
	int err = fetch_opcode(worker->cart, pc, &opcode);

	if (err)
		return err;

	/* A break of the program's own has done its work. */
	if (stop == XPLORER_STOP_BREAKPOINT && is_break(opcode) &&
	    (BREAK_CODE(opcode) & ~0xff) != BREAK_FILES) {
		if (step)
			return take_step(worker, 0, false, true) ?: set_pc(worker, pc + 4);
		return set_pc(worker, pc + 4) ?: run_free(worker);
	}

	if (step || (at_point && (points->count || points->hardware || points->watched_len)))
		return take_step(worker, opcode, !step, stop != XPLORER_STOP_WATCHPOINT);
	return run_free(worker);
}

/* The plan stays as it is, so a step goes on through the call. */
int stop_answer_call(struct worker *worker, uint32_t v0, uint32_t v1)
{
	struct debug *debug = &worker->debug;
	const uint32_t results[] = { v0, v1 };
	const int err = box_write_words(worker->cart, IN_BOX(frame[R_V0]), results, WORDS(results))
				?: set_pc(worker, debug->stop_pc + 4);

	if (!err)
		debug->orders.release = debug->news.stops;
	return err;
}

/* A program that has ended or crashed stays as it is. */
int stop_abandon(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	int err = 0;

	debug->points = (struct points){ 0 };
	if (debug->stop != XPLORER_STOP_EXIT && debug->stop != XPLORER_STOP_CRASH)
		err = stop_go_on(worker, false);
	if (!err)
		debug->orders.listeners &= ~MONITOR_DEBUGGER;
	return err;
}

static enum xplorer_stop judge_trap(struct debug *debug, uint32_t hits, uint32_t opcode,
				    uint32_t at)
{
	const uint32_t code = CAUSE_CODE(debug->frame[FRAME_CAUSE]);

	if (code == CODE_BREAK && hits & HIT_DATA) {
		debug->stop_address = debug->points.watched;
		return XPLORER_STOP_WATCHPOINT;
	}
	if (code == CODE_BREAK && hits & HIT_PC)
		return debug->step.active ? XPLORER_STOP_STEP : XPLORER_STOP_BREAKPOINT;

	/* Where there is no break now, the monitor has lifted one. */
	if (code == CODE_BREAK && (!is_break(opcode) || is_planted(&debug->points, at) ||
				   (debug->debugger && !is_division_check(opcode))))
		return XPLORER_STOP_BREAKPOINT;

	debug->stop_value =
		code == CODE_BREAK && is_division_check(opcode) ? XPLORER_CRASH_DIVISION : code;
	debug->stop_address =
		code == CODE_BAD_LOAD || code == CODE_BAD_STORE ? debug->frame[FRAME_ADDRESS] : at;
	return XPLORER_STOP_CRASH;
}

static int fetch_frame(struct worker *worker, uint32_t *hits)
{
	struct debug *debug = &worker->debug;
	uint32_t words[BOX_HITS + 1];
	const int err = box_read_words(worker->cart, IN_BOX(frame), words, WORDS(words));

	if (err)
		return err;

	memcpy(debug->frame, words, sizeof(debug->frame));
	*hits = words[BOX_HITS];
	if (debug->frame[FRAME_PC] - IN_BOX(plan.aside) < 8 && debug->step.aside)
		return set_pc(worker, debug->step.origin);
	return 0;
}

int stop_examine(struct worker *worker)
{
	struct debug *debug = &worker->debug;
	uint32_t hits, opcode, at;
	int err = fetch_frame(worker, &hits);

	if (err)
		return err;
	at = debug->frame[FRAME_PC] + (debug->frame[FRAME_CAUSE] & CAUSE_IN_SLOT ? 4 : 0);
	err = fetch_opcode(worker->cart, at, &opcode);
	if (err)
		return err;

	debug->stop_address = debug->stop_pc = debug->frame[FRAME_PC];
	debug->stop_value = 0;
	if (debug->news.why == MONITOR_FILE_CALL) {
		debug->stop = 0;
		debug->stop_value = BREAK_CODE(opcode);
	} else if (debug->news.why == MONITOR_EXITED) {
		debug->stop = XPLORER_STOP_EXIT;
		debug->stop_value = debug->frame[R_A0];
	} else if (debug->news.why == MONITOR_HALTED) {
		debug->stop = XPLORER_STOP_HALT;
	} else {
		debug->stop = judge_trap(debug, hits, opcode, at);
	}

	if (debug->stop == XPLORER_STOP_STEP && debug->step.goes_on)
		err = run_free(worker);
	if (!err) {
		debug->seen = debug->news.stops;
		debug->stop_serial++;
	}
	return err;
}
