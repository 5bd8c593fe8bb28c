// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * n00bROM's loader on an Xplorer, after its source. It only ever receives.
 *
 * Once a frame it looks for /SEL low with E, B or P on the data lines, and acknowledges nothing
 * else. After a reset it must first have seen /SEL high. It never replies. It is deaf until the
 * next frame after a header, while it computes the CRC, for 121 frames after a wrong one, and in a
 * game.
 *
 * E calls Exec with interrupts off, I_MASK 0 and the stack at 801FFFF0h, and does not flush the
 * cache. After a wrong CRC it takes the header's pc for its return address, and so enters the
 * damaged program. P goes to 80010000h and is called with interrupts off.
 *
 * Assumed: the firmware takes 16 KB from 1EFFF0h, and its stack 4 KB from 1FEF00h. The menu is back
 * 1 s after a reset. With state=menu it has seen /SEL high already.
 */
#include "sim/cart/commands.h"

#include "sim/cart/handler.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define PATCH	    0x80010000u
#define STACK_BASE  0x801ffff0u
#define CRC_REVERSE 0xedb88320u

/* From the instructions of its loops, and the wait states of RAM. */
#define CRC_TABLE_CYCLES 20000
#define CRC_BYTE_CYCLES	 25

#define FAILURE_FRAMES 121

/* A header's size in bytes, and which of its words hold what. */
struct header_layout {
	unsigned int size;
	unsigned int address, length, crc;
};

/* Exec's header, then the CRC and flags. */
static const struct header_layout program_header = {
	.size = 4 * (SIM_EXEC_WORDS + 2),
	.address = SIM_EXEC_TEXT_START,
	.length = SIM_EXEC_TEXT_SIZE,
	.crc = SIM_EXEC_WORDS,
};

static const struct header_layout binary_header = {
	.size = 4 * 3,
	.length = 0,
	.address = 1,
	.crc = 2,
};

static bool is_called(struct sim *sim)
{
	const uint16_t pins = sim->cable.at_cart;

	if (sim->firmware.has_seen_idle)
		return pins == 'E' || pins == 'B' || pins == 'P';
	sim->firmware.has_seen_idle = pins & SIM_SEL;
	return false;
}

static enum sim_progress receive(struct sim *sim)
{
	sim_link_start(sim, SIM_RECEIVE_INVERTED, 0);
	return SIM_STEP_BUSY;
}

static enum sim_progress receive_opcode(struct sim *sim, uint64_t n)
{
	if (!n)
		return receive(sim);
	return sim_handler_dispatch(sim, sim_step_received(sim, SIM_FRAMING));
}

static const struct header_layout *layout_of(struct sim *sim)
{
	if (sim_handler_entry(sim)->opcode == 'E')
		return &program_header;
	return &binary_header;
}

/* The header lies on the firmware's stack, where the data can overwrite it. */
static uint32_t field(const struct sim *sim, unsigned int index)
{
	return sim_read_word(sim, sim_firmware_header(sim) + 4 * index);
}

static enum sim_progress receive_header(struct sim *sim, uint64_t n)
{
	const struct header_layout *const layout = layout_of(sim);
	uint32_t *const args = sim->firmware.args;

	if (n && !sim_step_store(sim, sim_firmware_header(sim) + n - 1,
				 sim_step_received(sim, SIM_FRAMING)))
		return SIM_STEP_BUSY;
	if (n < layout->size)
		return receive(sim);
	args[SIM_ARG_ADDRESS] = field(sim, layout->address);
	args[SIM_ARG_LENGTH] = field(sim, layout->length);
	if (sim_handler_entry(sim)->opcode == 'P')
		args[SIM_ARG_ADDRESS] = PATCH;
	memcpy(sim_handler_entry(sim)->args, args, 2 * sizeof(*args));

	/* Its loops test at their end, and treat the count as signed. */
	if ((int32_t)args[SIM_ARG_LENGTH] < 1)
		args[SIM_ARG_LENGTH] = 1;
	return SIM_STEP_DONE;
}

static enum sim_progress show_status(struct sim *sim, uint64_t n)
{
	uint64_t frames = 1;

	if (sim_command_has_bad_sum(sim))
		frames = FAILURE_FRAMES;
	if (n == frames)
		return SIM_STEP_DONE;
	return sim_step_pause(sim, sim_console_next_frame_ns(sim));
}

static enum sim_progress show_failure(struct sim *sim, uint64_t n)
{
	if (sim_command_has_bad_sum(sim))
		return show_status(sim, n);
	return SIM_STEP_DONE;
}

static enum sim_progress receive_block(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	if (n && !sim_step_store(sim, args[SIM_ARG_ADDRESS] + n - 1,
				 sim_step_received(sim, SIM_PAYLOAD)))
		return SIM_STEP_BUSY;
	if (n < args[SIM_ARG_LENGTH])
		return receive(sim);
	return SIM_STEP_DONE;
}

static uint32_t add_to_crc(uint32_t crc, uint8_t byte)
{
	crc ^= byte;
	for (unsigned int bit = 0; bit < 8; bit++) {
		if (crc & 1)
			crc = crc >> 1 ^ CRC_REVERSE;
		else
			crc >>= 1;
	}
	return crc;
}

/* It builds its table first, so it reads the bytes 0.6 ms after the last has come. */
static enum sim_progress check_crc(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;
	const uint64_t cycles = (uint64_t)CRC_BYTE_CYCLES * args[SIM_ARG_LENGTH];
	uint32_t crc = UINT32_MAX;
	uint8_t byte;

	if (n == 0)
		return sim_step_pause(sim, sim->console.ns + sim_cycles_to_ns(CRC_TABLE_CYCLES));
	if (n > 1)
		return SIM_STEP_DONE;
	for (uint32_t i = 0; i < args[SIM_ARG_LENGTH]; i++) {
		if (!sim_step_load(sim, args[SIM_ARG_ADDRESS] + i, &byte))
			return SIM_STEP_BUSY;
		crc = add_to_crc(crc, byte);
	}
	if (~crc != field(sim, layout_of(sim)->crc))
		sim_handler_entry(sim)->outcome = SIM_COMMAND_BAD_SUM;
	return sim_step_pause(sim, sim->console.ns + sim_cycles_to_ns(cycles));
}

/* The bug: after a wrong CRC the header is still on the stack, and its pc is loaded into ra. */
static enum sim_progress return_into_program(struct sim *sim)
{
	struct sim_registers registers = sim_firmware_registers(sim, field(sim, SIM_EXEC_PC));

	registers.r[MIPS_RA] = registers.pc;
	sim_firmware_call(sim, &registers);
	return SIM_STEP_BUSY;
}

static enum sim_progress execute(struct sim *sim, uint64_t n)
{
	(void)n;
	if (sim_command_has_bad_sum(sim))
		return return_into_program(sim);
	sim_io_set_irq_mask(sim, 0);
	sim_io_acknowledge(sim, UINT32_MAX);
	sim_command_mark_done(sim);
	sim_firmware_exec(sim, STACK_BASE, false);
	return SIM_STEP_BUSY;
}

static enum sim_progress call_patch(struct sim *sim, uint64_t n)
{
	struct sim_registers registers = sim_firmware_registers(sim, PATCH);

	(void)n;
	if (sim_command_has_bad_sum(sim))
		return SIM_STEP_DONE;
	registers.sr &= ~(SIM_SR_IEC | SIM_SR_IM2);
	sim_command_mark_done(sim);
	sim_firmware_call(sim, &registers);
	return SIM_STEP_BUSY;
}

#define IN_MENU SIM_ANY_VERSION, SIM_IN_MENU
#define LOAD	receive_header, show_status, receive_block, check_crc

static const struct sim_command commands[] = {
	{ 'B', IN_MENU, "load a binary", SIM_STEPS(LOAD, show_failure) },
	{ 'E', IN_MENU, "run a program", SIM_STEPS(LOAD, show_status, execute) },
	{ 'P', IN_MENU, "call a patch", SIM_STEPS(LOAD, show_failure, call_patch) },
	{ 0 },
};

const struct sim_protocol sim_n00brom_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(receive_opcode),
	.commands = commands,
};
