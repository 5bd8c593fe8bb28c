// SPDX-License-Identifier: GPL-2.0-or-later
/* What the monitor makes of an exception. */
#include "console/monitor/branch.h"
#include "console/monitor/inside.h"

#include <stddef.h>

#define R_K0 26

#define IS_LOAD(opcode) ((opcode) >> 29 == 4)

/* An interrupt serves this many commands, if each follows the last at once. */
#define COMMANDS_IN_A_ROW 8

#define ASSERT_WORD(member, word) \
	_Static_assert(offsetof(struct monitor_box, member) == 4 * (word), #word " is wrong")

ASSERT_WORD(hits, BOX_HITS);
ASSERT_WORD(busy, BOX_BUSY);
ASSERT_WORD(has_vblank, BOX_HAS_VBLANK);
ASSERT_WORD(next, BOX_NEXT);
ASSERT_WORD(news.logged, BOX_LOGGED);
ASSERT_WORD(news.lost, BOX_LOST);
ASSERT_WORD(orders.log_fetched, BOX_LOG_FETCHED);
ASSERT_WORD(recorder.timer, BOX_TIMER);
ASSERT_WORD(recorder.timer_irq, BOX_TIMER_IRQ);
ASSERT_WORD(recorder.random, BOX_RANDOM);
ASSERT_WORD(recorder.page, BOX_PAGE);

/* Whether an instruction near the pc loads from the interrupt status. */
static bool polls_interrupts(void)
{
	uint32_t at, opcode, address;

	for (at = box.frame[FRAME_PC] - 16; at != box.frame[FRAME_PC] + 16; at += 4) {
		opcode = word_at(at);
		address = box.frame[RS(opcode)] + (int16_t)opcode;
		if (IS_LOAD(opcode) && (address & PHYSICAL_MASK) == (IRQ_STATUS & PHYSICAL_MASK))
			return true;
	}
	return false;
}

/* The monitor has the vertical blank until the program shows any interest in interrupts. */
static void serve_vblank(uint32_t code)
{
	const uint32_t mask = port_at(IRQ_MASK) & IRQ_ALL;
	const uint32_t sampling = mask & box.recorder.timer_irq;

	if (mask != (OUR_IRQ_MASK | sampling)) {
		box.has_vblank = false;
	} else if (code == CODE_SYSCALL) {
		port_at(IRQ_MASK) = IRQ_VBLANK | sampling;
		box.has_vblank = false;
	} else if (polls_interrupts()) {
		port_at(IRQ_MASK) = sampling;
		box.has_vblank = false;
		monitor_keep_from_bios();
	} else {
		port_at(IRQ_STATUS) = ~OUR_IRQ_MASK;
		monitor_keep_from_bios();
	}
}

static bool is_file_call(uint32_t code)
{
	return code == CODE_BREAK && !(box.hits & DCIC_HITS) &&
	       !(box.frame[FRAME_CAUSE] & CAUSE_IN_SLOT) &&
	       (BREAK_CODE(word_at(box.frame[FRAME_PC])) & ~0xff) == BREAK_FILES;
}

static void handle_trap(uint32_t code)
{
	const bool is_call = is_file_call(code);

	if (box.hits & DCIC_HIT_DATA && box.news.recording == MONITOR_RECORDS_ACCESSES)
		monitor_record_access();
	else if (is_call && box.orders.listeners & MONITOR_FILES)
		monitor_stop(MONITOR_FILE_CALL);
	else if (box.news.is_guest && !(box.orders.listeners & MONITOR_DEBUGGER))
		return; /* A game may have a handler of its own in the BIOS's chains. */
	else if (is_call)
		monitor_fail_file_call();
	else
		monitor_stop(MONITOR_TRAPPED);
}

uint32_t monitor_handle(void)
{
	const uint32_t code = CAUSE_CODE(box.frame[FRAME_CAUSE]);

	box.frame[R_K0] = 0;
	box.handled = code == CODE_VISIT;
	box.commands_left = 0;
	if (pc_offers_command())
		box.commands_left = code == CODE_VISIT ? 1 : COMMANDS_IN_A_ROW;

	if (code == CODE_INTERRUPT || code == CODE_SYSCALL) {
		if (box.has_vblank)
			serve_vblank(code);
	} else if (code == CODE_EXIT) {
		monitor_stop(MONITOR_EXITED);
	} else if (code != CODE_VISIT) {
		handle_trap(code);
	}
	return monitor_attend();
}
