// SPDX-License-Identifier: GPL-2.0-or-later
/* The Saturn Action Replay's functions, after Charles MacDonald's notes. */
#include "sim/commands.h"

#include "sim/exchange.h"
#include "sim/handler.h"
#include "sim/machine.h"

#define UNCACHED       0x20000000u
#define PROTECTED      0x02000000u
#define PROTECTED_SIZE 0x40000u
#define DECOY	       0x24000000u

/* Whatever the SH-2's register held. */
#define R9 0x060ff5c3u

#define RTS 0x000b

/* The work RAM that functions 04h to 06h reach. */
#define TOLD_WORDS 0x00290000u
#define TOLD_SIZE  20
#define KEPT_BYTE  0x060ffe20u
#define KEPT_WORDS 0x060fe000u
#define KEPT_SIZE  8

static enum sim_progress expect_d(struct sim *sim, uint64_t n)
{
	return sim_exchange_expect(sim, n, 'D', 'I');
}

static enum sim_progress expect_o(struct sim *sim, uint64_t n)
{
	return sim_exchange_expect(sim, n, 'O', 'N');
}

static enum sim_progress arg8(struct sim *sim, uint64_t n)
{
	return sim_exchange_arg(sim, n, 1, false);
}

static enum sim_progress arg32(struct sim *sim, uint64_t n)
{
	return sim_exchange_arg(sim, n, 4, false);
}

static enum sim_progress tell_r9(struct sim *sim, uint64_t n)
{
	return sim_exchange_reply(sim, n, R9, 4);
}

static enum sim_progress tell_words(struct sim *sim, uint64_t n)
{
	if (n && !sim_exchange_give_memory(sim, TOLD_WORDS + n - 1))
		return SIM_STEP_BUSY;
	return sim_exchange_until(sim, n, TOLD_SIZE);
}

static enum sim_progress take_address(struct sim *sim, uint64_t n)
{
	return sim_exchange_number(sim, n, &sim->firmware.args[0], 4, false);
}

static enum sim_progress take_length(struct sim *sim, uint64_t n)
{
	return sim_exchange_number(sim, n, &sim->firmware.args[1], 4, false);
}

static bool is_protected(uint32_t addr, uint32_t length)
{
	const uint64_t start = addr & ~UNCACHED;

	return start < PROTECTED + PROTECTED_SIZE && start + length > PROTECTED;
}

static enum sim_progress give_block(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[0], length = sim->firmware.args[1];
	const uint32_t source = is_protected(addr, length) ? DECOY : addr;

	if (!n && length)
		memcpy(sim_handler_entry(sim)->args, sim->firmware.args, 2 * sizeof(addr));
	if (n && !sim_exchange_give_memory(sim, source + n - 1))
		return SIM_STEP_BUSY;
	return sim_exchange_until(sim, n, length);
}

/* A block ends in its checksum, and the next follows. An empty one ends the function. */
static enum sim_progress end_block(struct sim *sim, uint64_t n)
{
	if (!sim->firmware.args[1])
		return sim_exchange_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	if (sim_exchange_reply(sim, n, sim->firmware.sum, 1) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim->firmware.sum = 0;
	sim_handler_go_past(sim, tell_r9);
	return SIM_STEP_DONE;
}

static enum sim_progress store(struct sim *sim, uint64_t n, uint32_t addr, unsigned int size)
{
	if (n) {
		const uint8_t byte = sim_step_taken(sim, SIM_PAYLOAD);

		sim_exchange_answer(sim, 0, SIM_FRAMING);
		if (!sim_step_store(sim, addr + n - 1, byte))
			return SIM_STEP_BUSY;
	}
	return sim_exchange_until(sim, n, size);
}

static enum sim_progress keep_byte(struct sim *sim, uint64_t n)
{
	return store(sim, n, KEPT_BYTE, 1);
}

static enum sim_progress keep_words(struct sim *sim, uint64_t n)
{
	return store(sim, n, KEPT_WORDS, KEPT_SIZE);
}

static enum sim_progress write_byte(struct sim *sim, uint64_t n)
{
	return store(sim, n, sim->firmware.args[0], 1);
}

static enum sim_progress take_block(struct sim *sim, uint64_t n)
{
	uint32_t *const previous = &sim->firmware.args[3];
	const uint8_t byte = n ? sim_step_taken(sim, SIM_PAYLOAD) : R9 & 0xff;

	if (n) {
		sim_exchange_answer(sim, *previous, SIM_PAYLOAD);
		if (!sim_step_store(sim, sim->firmware.args[0] + n - 1, byte))
			return SIM_STEP_BUSY;
	}
	*previous = byte;
	return sim_exchange_until(sim, n, sim_step_length(sim));
}

static enum sim_progress call_if_asked(struct sim *sim, uint64_t n)
{
	uint8_t opcode[2];

	if (sim->firmware.args[2] != 1)
		return SIM_STEP_DONE;
	sim_step_call(sim, n);
	if (sim_read_memory(sim, sim->firmware.args[0], opcode, sizeof(opcode)) &&
	    SIM_TEXT(opcode[0], opcode[1]) == RTS) {
		sim->firmware.in_routine = false;
		return SIM_STEP_DONE;
	}
	return SIM_STEP_BUSY;
}

#define ANY_TIME SIM_ANY_VERSION, SIM_IN_BOTH

static const struct sim_command commands[] = {
	{ 0x01, ANY_TIME, "download",
	  SIM_STEPS(tell_r9, take_address, take_length, give_block, end_block) },
	{ 0x02, ANY_TIME, "of unknown use", SIM_STEPS(NULL) },
	{ 0x03, ANY_TIME, "of unknown use", SIM_STEPS(arg32, arg32, arg32, arg32, arg32) },
	{ 0x04, ANY_TIME, "tell five words", SIM_STEPS(tell_words) },
	{ 0x05, ANY_TIME, "keep a byte", SIM_STEPS(keep_byte) },
	{ 0x06, ANY_TIME, "keep two words", SIM_STEPS(keep_words) },
	{ 0x07, ANY_TIME, "tell R9", SIM_STEPS(tell_r9) },
	{ 0x08, ANY_TIME, "write a byte", SIM_STEPS(arg32, write_byte) },
	{ 0x09, ANY_TIME, "upload", SIM_STEPS(arg32, arg32, arg8, take_block, call_if_asked) },
	{ 0 },
};

const struct sim_dialect sim_saturn_dialect = {
	.is_called = sim_step_is_strobed,
	.greeting = SIM_STEPS(expect_d, expect_o, sim_exchange_opcode),
	.commands = commands,
};
