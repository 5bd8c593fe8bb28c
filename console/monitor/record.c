// SPDX-License-Identifier: GPL-2.0-or-later
/* Filling the log while the program runs. The samples are taken by extras.S. */
#include "console/monitor/branch.h"
#include "console/monitor/inside.h"

/* It counts the CPU's cycles, and interrupts and starts over each time it reaches its target. */
#define SAMPLING_MODE 0x58
#define MODE_BITS     0x3ff
#define FIRST_TARGET  0xffff

#define R_A0 4
#define R_A1 5

#define IS_FOR_GTE(opcode) (OPERATION(opcode) & 0x10)

static void start_sampling(void)
{
	const uint32_t timer = box.recorder.timer;

	box.old_timer_mode = port_at(timer + TIMER_MODE) & MODE_BITS;
	box.old_timer_target = port_at(timer + TIMER_TARGET);
	port_at(timer + TIMER_TARGET) = FIRST_TARGET;
	port_at(timer + TIMER_MODE) = SAMPLING_MODE;
	port_at(IRQ_STATUS) = ~box.recorder.timer_irq;
	port_at(IRQ_MASK) |= box.recorder.timer_irq;
	GENERAL_VECTOR[0] = JUMP_TO(monitor_sample);
}

/* The program may have taken the timer or the vector meanwhile, and then it keeps them. */
static void end_sampling(void)
{
	const uint32_t timer = box.recorder.timer;

	if ((port_at(timer + TIMER_MODE) & MODE_BITS) == SAMPLING_MODE) {
		port_at(IRQ_MASK) &= ~box.recorder.timer_irq;
		port_at(timer + TIMER_TARGET) = box.old_timer_target;
		port_at(timer + TIMER_MODE) = box.old_timer_mode;
		port_at(IRQ_STATUS) = ~box.recorder.timer_irq;
	}
	if (GENERAL_VECTOR[0] == JUMP_TO(monitor_sample))
		GENERAL_VECTOR[0] = JUMP_TO(monitor_exception);
}

void monitor_update_recording(void)
{
	const uint32_t old = box.news.recording, new = box.orders.record;

	if (new != old) {
		if (old == MONITOR_RECORDS_SAMPLES)
			end_sampling();
		else if (old == MONITOR_RECORDS_ACCESSES)
			box.hits = 0;
		if (new == MONITOR_RECORDS_SAMPLES)
			start_sampling();
		box.news.recording = new;
		monitor_flush_cache();
	}

	/* Each time, since FX firmware turns the breakpoint off at every call of the B table. */
	if (new == MONITOR_RECORDS_ACCESSES) {
		write_cop0(COP0_BREAK_DATA, box.recorder.start);
		write_cop0(COP0_BREAK_DATA_MASK, box.recorder.mask);
		box.hits = box.recorder.control;
	}
}

/* The breakpoint covers an aligned block, which may be more than the range. */
static void log_access(struct monitor_access *access)
{
	const uint32_t width = OPERATION(access->opcode) % 4;
	const uint32_t size = width < 2 ? width + 1 : 4;
	const uint32_t start = access->address & box.recorder.address_mask & ~(size - 1);
	uint32_t *const entry = (uint32_t *)(MONITOR_LOG + box.news.logged % MONITOR_LOG_SIZE);

	if (start >= box.recorder.end || start + size <= box.recorder.start)
		return;

	/* The register has only a part of an unaligned access, and nothing of a GTE's. */
	if (size == 4)
		access->value = word_at(access->address & ~3);
	else
		access->value &= (1 << 8 * size) - 1;
	*(struct monitor_access *)entry = *access;
	box.news.logged += sizeof(*access);
}

/* The instruction would trap again, so it runs here, and the program goes on behind it. */
void monitor_record_access(void)
{
	const uint32_t pc = box.frame[FRAME_PC];
	struct monitor_access access = { .pc = pc };
	uint32_t opcode, rt;

	if (box.frame[FRAME_CAUSE] & CAUSE_IN_SLOT)
		access.pc += 4;
	opcode = word_at(access.pc);
	rt = RT(opcode);
	access.opcode = opcode;
	access.address = box.frame[RS(opcode)] + (int16_t)opcode;

	/* First, since a load may change a register that the branch has compared. */
	box.frame[FRAME_PC] = branch_follow(pc, word_at(pc), box.frame);
	box.handled = true;

	if (IS_FOR_GTE(opcode)) {
		monitor_execute(access.address, 0, OPERATION(opcode) << 26 | R_A0 << 21 | rt << 16);
	} else {
		access.value = monitor_execute(access.address, box.frame[rt],
					       OPERATION(opcode) << 26 | R_A0 << 21 | R_A1 << 16);
		if (rt)
			box.frame[rt] = access.value;
	}
	log_access(&access);
}
