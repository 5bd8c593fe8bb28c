// SPDX-License-Identifier: GPL-2.0-or-later
/* What the monitor makes of an exception, and how it stops the program and lets it go. */
#include "console/monitor/inside.h"

#include <stddef.h>

#define COP0_BREAK_PC	     $3
#define COP0_BREAK_DATA	     $5
#define COP0_BREAK_DATA_MASK $9
#define COP0_BREAK_PC_MASK   $11
#define COP0_EPC	     $14

#define HITS 0x3f /* of the breakpoint control */

#define V0 2
#define V1 3
#define RA 31

/* The second bit is the light gun's, and shows that the mask is still the monitor's. */
#define LENT_MASK (IRQ_VBLANK | 0x400)

/* An interrupt serves this many commands, if each follows the last within 0.25 ms. */
#define WELCOME_COMMANDS 8
#define LINGER_ROUNDS	 (ROUNDS_PER_SECOND / 4000)

#define addresses ((const uint32_t *)MONITOR_POINTS)
#define originals ((uint32_t *)MONITOR_POINTS + MONITOR_POINTS_MAX)

_Static_assert(offsetof(struct monitor_box, hits) == 4 * BOX_HITS &&
		       offsetof(struct monitor_box, busy) == 4 * BOX_BUSY &&
		       offsetof(struct monitor_box, lent) == 4 * BOX_LENT &&
		       offsetof(struct monitor_box, next) == 4 * BOX_NEXT,
	       "assembly must find its words");

/* An interrupt comes after a GTE command has run, and still points at it. */
static void keep_from_bios(void)
{
	if (!box.handled && !(box.frame[FRAME_CAUSE] & (CAUSE_IN_SLOT | 0x1f << 2)) &&
	    word_at(box.frame[FRAME_PC]) >> 25 == 0x25)
		box.frame[FRAME_PC] += 4;
	box.handled = true;
}

/* Breakpoints are in memory only while the program runs, unless it has written over them. */
static void stop(enum monitor_why why)
{
	uint32_t i = box.planted;

	while (i--)
		if (word_at(addresses[i]) == BREAK_OPCODE(BREAK_OURS))
			word_at(addresses[i]) = originals[i];
	box.planted = 0;

	keep_from_bios();
	box.news.stops++;
	box.news.why = why;
}

static void go_on(void)
{
	uint32_t i;

	for (i = 0; i < box.plan.points; i++) {
		originals[i] = word_at(addresses[i]);
		word_at(addresses[i]) = BREAK_OPCODE(BREAK_OURS);
	}
	box.planted = i;
	monitor_flush_cache();

	write_cop0(COP0_BREAK_PC, box.plan.pc);
	write_cop0(COP0_BREAK_PC_MASK, 0x1fffffff);
	write_cop0(COP0_BREAK_DATA, box.plan.data);
	write_cop0(COP0_BREAK_DATA_MASK, box.plan.data_mask);
	box.hits = box.plan.control;
	box.news.why = MONITOR_RUNS;
	box.welcome = 0;
}

static void fail_file_call(void)
{
	box.frame[V0] = box.frame[V1] = -1;
	box.frame[FRAME_PC] += 4;
	box.handled = true;
}

/* A program that waits for nobody stays where it is, for a debugger that may come. */
static void forget_pc(void)
{
	const bool awaited = box.orders.listeners & MONITOR_DEBUGGER;

	box.orders.listeners = 0;
	box.plan.points = 0;
	box.plan.control = 0;
	if (box.news.why == MONITOR_FILE_CALL)
		fail_file_call();
	else if (!awaited)
		return;
	go_on();
}

static bool await_knock(uint32_t seconds, uint32_t rounds)
{
	for (; seconds; seconds--)
		for (uint32_t left = rounds; left; left--)
			if (pc_knocks())
				return true;
	return false;
}

/* Returns whether the program can run, after at most one command. */
static bool take_turn(void)
{
	const bool held = box.frozen || box.spoilt;
	bool knocked;

	if (!held && !box.news.why && box.orders.halt == box.news.stops + 1)
		stop(MONITOR_HALTED);
	if (!held && box.news.why && box.orders.release == box.news.stops) {
		go_on();
		return false;
	}

	if (held || box.news.why) {
		knocked = await_knock(box.patience, ROUNDS_PER_SECOND);
		if (!knocked && !box.frozen) {
			box.spoilt = false;
			if (box.news.why)
				forget_pc();
		}
	} else {
		knocked = box.welcome && await_knock(1, LINGER_ROUNDS);
		if (!knocked)
			return true;
		box.welcome--;
	}

	if (knocked)
		monitor_serve(MONITOR_STATE);
	return false;
}

uint32_t monitor_attend(void)
{
	while (!take_turn())
		;

	box.hits &= ~HITS;
	box.frame[FRAME_STATUS] &= ~STATUS_ENABLED;

	/* Called code has had an exception of its own. Ours comes again if it is returned from. */
	if (read_cop0(COP0_EPC) != box.frame[FRAME_PC])
		keep_from_bios();
	return box.handled ? (uintptr_t)monitor_resume : box.next;
}

/* Whether an instruction near the pc loads from the interrupt status. */
static bool polls_interrupts(void)
{
	uint32_t at, opcode;

	for (at = box.frame[FRAME_PC] - 16; at != box.frame[FRAME_PC] + 16; at += 4) {
		opcode = word_at(at);
		if (opcode >> 29 == 4 &&
		    (box.frame[opcode >> 21 & 31] + (int16_t)opcode) << 3 == IRQ_STATUS << 3)
			return true;
	}
	return false;
}

/* The monitor has the vertical blank until the program shows any interest in interrupts. */
static void use_loan(uint32_t code)
{
	if ((port_at(IRQ_MASK) & IRQ_ALL) != LENT_MASK) {
		box.lent = false;
	} else if (code == CODE_SYSCALL) {
		port_at(IRQ_MASK) = IRQ_VBLANK;
		box.lent = false;
	} else if (polls_interrupts()) {
		port_at(IRQ_MASK) = 0;
		box.lent = false;
		keep_from_bios();
	} else {
		port_at(IRQ_STATUS) = ~LENT_MASK;
		keep_from_bios();
	}
}

static bool is_file_call(uint32_t code)
{
	return code == CODE_BREAK && !(box.hits & HITS) &&
	       !(box.frame[FRAME_CAUSE] & CAUSE_IN_SLOT) &&
	       (BREAK_CODE(word_at(box.frame[FRAME_PC])) & ~0xff) == BREAK_FILES;
}

uint32_t monitor_handle(void)
{
	const uint32_t code = CAUSE_CODE(box.frame[FRAME_CAUSE]);

	box.frame[26] = 0;
	box.handled = code == CODE_VISIT;
	box.welcome = !pc_knocks() ? 0 : code == CODE_VISIT ? 1 : WELCOME_COMMANDS;

	if (code == CODE_INTERRUPT || code == CODE_SYSCALL) {
		if (box.lent)
			use_loan(code);
	} else if (code == CODE_EXIT) {
		stop(MONITOR_EXITED);
	} else if (!is_file_call(code)) {
		if (code != CODE_VISIT)
			stop(MONITOR_TRAPPED);
	} else if (box.orders.listeners & MONITOR_FILES) {
		stop(MONITOR_FILE_CALL);
	} else {
		fail_file_call();
	}
	return monitor_attend();
}

/* The PC has filled the frame in. */
uint32_t monitor_begin(void)
{
	box.busy = true;
	box.handled = true;
	monitor_hook();

	box.frame[RA] = (uintptr_t)monitor_return;
	box.frame[FRAME_STATUS] = STATUS_GTE | STATUS_HARDWARE | STATUS_WAS_ENABLED;
	box.lent = true;
	port_at(IRQ_MASK) = LENT_MASK;
	return monitor_attend();
}
