// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Caetla on an Xplorer, as the code of version 0.34 behaves.
 *
 * It has the stock Tx and Rx cycles, with the version bit, and looks once a frame. A command is C
 * (reply d), L (reply o) and its number. It takes another first byte only while the PC has control.
 *
 * - 01h holds a game until 02h. The menu runs on, and takes one command a frame.
 * - A game begins in mode 02h each time, and refuses mode 00h. The menu refuses 06h.
 * - A W that stands on the lines as it boots enters its boot handler. That waits for W and B,
 *   answers a command other than X with BX, and boots on.
 * - The menu keeps 801F0000h to 801F248Bh, and its stack below 801FFF00h.
 *
 * Not simulated: the boot handler's upload and the modes for cards, VRAM and CD stop the console.
 * The greeting with i is ignored, and its other commands are unknown opcodes. The menu draws
 * nothing at 801E0000h.
 *
 * Assumed: the menu is back 1 s after a reset. In a game the firmware keeps A00h to C7Fh, and runs
 * from the flash. 16h flushes the cache and calls Exec with interrupts off; the program then counts
 * as a game, and is deaf with hooks off. One that returns stops the console. A breakpoint holds the
 * game until 02h.
 */
#include "sim/cart/commands.h"

#include "sim/bios/exceptions.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

enum mode {
	MODE_MAIN = 0x00,
	MODE_VRAM = 0x02,
	MODE_DEBUG = 0x06,
	MODE_QUERY = 0xff,
};

#define CONTROL_REFUSED 0xfe

/* r0 to r31, and the four words that follow them in a thread's block. */
#define REGISTER_COUNT 36

#define DEFAULT_STACK 0x801fff00u

/* While the PC has control, a stray byte gets this answer. It is left over in a register. */
#define STRAY_ANSWER 0x4c

static bool is_booting(const struct sim *sim)
{
	return sim->console.phase == SIM_PHASE_INTRO;
}

/* It looks at a byte before it takes it, and leaves any other on the lines. */
static bool is_called(struct sim *sim)
{
	if (is_booting(sim))
		return sim->cable.at_cart == (SIM_SEL | 'W');
	if (sim->firmware.frozen)
		return sim_step_is_strobed(sim);
	return sim->cable.at_cart == (SIM_SEL | 'C');
}

/* A greeting has no arguments, and keeps its state in their place. */
enum greeting_arg {
	GREETING_BYTE,
	GREETING_ANSWER,
};

/* Receives GREETING_BYTE, and sends @answer whatever that byte was. */
static enum sim_progress exchange(struct sim *sim, uint64_t n, uint8_t answer)
{
	if (!n)
		return sim_step_receive(sim);
	if (n > 1)
		return SIM_STEP_DONE;

	sim->firmware.args[GREETING_BYTE] = sim_step_received(sim, SIM_FRAMING);
	return sim_step_send(sim, answer, true);
}

/* Datel's boot handler, which has no time-out. Only "W" and then "B" lead on. */
static enum sim_progress await_w_and_b(struct sim *sim, uint64_t n)
{
	uint32_t *const args = sim->firmware.args;
	uint32_t *const answer = &args[GREETING_ANSWER];

	if (n % 2)
		return exchange(sim, 1, *answer);
	if (n && *answer == 'W' && args[GREETING_BYTE] == 'B')
		return SIM_STEP_DONE;

	if (n && *answer == 'R' && args[GREETING_BYTE] == 'W')
		*answer = 'W';
	else
		*answer = 'R';
	return sim_step_receive(sim);
}

/* "X" would begin an upload. After any other byte it says "BX", and boots on. */
static enum sim_progress refuse_boot_command(struct sim *sim, uint64_t n)
{
	if (!n)
		return sim_step_receive(sim);
	if (n == 1 && sim_step_received(sim, SIM_FRAMING) == 'X') {
		sim_console_stop(sim, "the upload of Caetla's boot handler is not simulated");
		return SIM_STEP_BUSY;
	}
	if (sim_step_reply(sim, n - 1, SIM_TEXT('B', 'X'), 2) == SIM_STEP_DONE)
		sim_handler_end_command(sim);
	return SIM_STEP_BUSY;
}

static enum sim_progress expect_c(struct sim *sim, uint64_t n)
{
	uint8_t answer = STRAY_ANSWER;

	if (!n)
		return sim_step_receive_first(sim);
	if (sim->link.byte == 'C')
		answer = 'd';
	if (exchange(sim, n, answer) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	if (sim->firmware.args[GREETING_BYTE] == 'C')
		return SIM_STEP_DONE;
	return sim_handler_reject(sim);
}

static enum sim_progress expect_l(struct sim *sim, uint64_t n)
{
	if (exchange(sim, n, 'o') == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	if (sim->firmware.args[GREETING_BYTE] == 'L')
		return SIM_STEP_DONE;
	return sim_handler_reject(sim);
}

static enum sim_progress begin_greeting(struct sim *sim, uint64_t n)
{
	if (is_booting(sim))
		return await_w_and_b(sim, n);
	return expect_c(sim, n);
}

static enum sim_progress end_greeting(struct sim *sim, uint64_t n)
{
	if (is_booting(sim))
		return refuse_boot_command(sim, n);
	return expect_l(sim, n);
}

/* In a game it begins in its mode for VRAM, each time that the PC takes control. */
static enum mode present_mode(const struct sim *sim)
{
	if (!sim->firmware.game_mode)
		return MODE_MAIN;
	if (sim->firmware.in_debug_mode)
		return MODE_DEBUG;
	return MODE_VRAM;
}

static enum mode mode_for_memory(const struct sim *sim)
{
	if (sim->firmware.game_mode)
		return MODE_DEBUG;
	return MODE_MAIN;
}

enum control_arg {
	CONTROL_MODE,
};

static enum sim_progress take_control(struct sim *sim, uint64_t n)
{
	struct sim_firmware *const firmware = &sim->firmware;
	const uint32_t wanted = firmware->args[CONTROL_MODE];

	if (wanted == MODE_QUERY) {
		firmware->frozen = true;
		return sim_step_reply(sim, n, present_mode(sim) << 8, 2);
	}
	if (wanted == mode_for_memory(sim)) {
		firmware->frozen = true;
		firmware->in_debug_mode = firmware->game_mode;
		return sim_step_reply(sim, n, 0, 1);
	}
	if (wanted == MODE_MAIN || wanted >= MODE_DEBUG)
		return sim_step_reply(sim, n, CONTROL_REFUSED, 1);
	return sim_step_not_simulated(sim, n);
}

static enum sim_progress resume(struct sim *sim, uint64_t n)
{
	sim->firmware.in_debug_mode = false;
	return sim_step_unfreeze(sim, n);
}

/* In the mode for VRAM the same numbers are other commands. */
static enum sim_progress need_debug_mode(struct sim *sim, uint64_t n)
{
	if (sim->firmware.in_debug_mode)
		return SIM_STEP_DONE;
	return sim_step_not_simulated(sim, n);
}

static enum sim_progress send_status(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, sim->firmware.game_mode, 1);
}

static enum sim_progress send_sum(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, sim->firmware.sum, 1);
}

/* Where byte @index belongs, of words that come MSB first. */
static uint32_t little_endian_offset(uint32_t index)
{
	const uint32_t in_word = index % 4;

	return index - in_word + (3 - in_word);
}

static enum sim_progress receive_header(struct sim *sim, uint64_t n)
{
	if (n && !sim_step_store(sim, sim_firmware_header(sim) + little_endian_offset(n - 1),
				 sim_step_received(sim, SIM_FRAMING)))
		return SIM_STEP_BUSY;
	if (n < sizeof(uint32_t) * SIM_EXEC_WORDS)
		return sim_step_receive(sim);
	return SIM_STEP_DONE;
}

enum execute_arg {
	EXECUTE_IGNORED_1,
	EXECUTE_IGNORED_2,
	EXECUTE_STACK,
	EXECUTE_WITHOUT_HOOK,
};

static enum sim_progress execute(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;
	uint32_t stack = DEFAULT_STACK;

	(void)n;
	sim_icache_flush(&sim->store.icache);
	sim_command_mark_done(sim);
	if (args[EXECUTE_STACK])
		stack = args[EXECUTE_STACK];
	sim_firmware_exec(sim, stack, !args[EXECUTE_WITHOUT_HOOK]);
	return SIM_STEP_BUSY;
}

/* Each byte of the registers answers one of the PC's. */
static enum sim_progress send_registers(struct sim *sim, uint64_t n)
{
	const unsigned int index = n / 2;

	if (index == 4 * REGISTER_COUNT)
		return SIM_STEP_DONE;
	if (n % 2 == 0)
		return sim_step_receive(sim);
	sim_step_received(sim, SIM_FRAMING);
	return sim_step_send(sim, sim_bios_saved_register(sim, index / 4) >> 8 * (3 - index % 4),
			     true);
}

enum register_arg {
	REGISTER_NUMBER,
	REGISTER_VALUE,
};

static enum sim_progress set_register(struct sim *sim, uint64_t n)
{
	(void)n;
	if (sim->firmware.args[REGISTER_NUMBER] < REGISTER_COUNT)
		sim_bios_set_saved_register(sim, sim->firmware.args[REGISTER_NUMBER],
					    sim->firmware.args[REGISTER_VALUE]);
	return SIM_STEP_DONE;
}

static enum sim_progress flush_cache(struct sim *sim, uint64_t n)
{
	(void)n;
	sim_icache_flush(&sim->store.icache);
	return SIM_STEP_DONE;
}

enum breakpoint_arg {
	BREAK_ADDRESS,
	BREAK_DCIC,
	BREAK_DATA_MASK,
	BREAK_CODE_MASK,
};

static enum sim_progress set_breakpoint(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	(void)n;
	sim_cop0_set_breakpoint(sim, args[BREAK_ADDRESS], args[BREAK_CODE_MASK],
				args[BREAK_DATA_MASK], args[BREAK_DCIC]);
	return SIM_STEP_DONE;
}

static enum sim_progress clear_breakpoint(struct sim *sim, uint64_t n)
{
	(void)n;
	sim_cop0_write(sim, SIM_DCIC, 0);
	return SIM_STEP_DONE;
}

/* In a game a download has the shape of the Saturn cart's: four bytes, blocks, and an empty one. */
static enum sim_progress open_download(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, 0x12345678, 4);
}

static enum sim_progress send_block(struct sim *sim, uint64_t n)
{
	if (sim->firmware.args[SIM_ARG_LENGTH])
		return sim_step_read(sim, n);
	return SIM_STEP_DONE;
}

static enum sim_progress end_block(struct sim *sim, uint64_t n)
{
	if (!sim->firmware.args[SIM_ARG_LENGTH])
		return sim_step_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	if (send_sum(sim, n) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim->firmware.sum = 0;
	sim->firmware.arg_count = 0;
	sim_handler_continue_after(sim, open_download);
	return SIM_STEP_DONE;
}

enum byte_arg {
	BYTE_ADDRESS,
	BYTE_VALUE,
};

static enum sim_progress write_byte(struct sim *sim, uint64_t n)
{
	(void)n;
	if (sim_step_store(sim, sim->firmware.args[BYTE_ADDRESS], sim->firmware.args[BYTE_VALUE]))
		return SIM_STEP_DONE;
	return SIM_STEP_BUSY;
}

#define ALWAYS SIM_ANY_VERSION, SIM_IN_BOTH
#define MAIN   SIM_ANY_VERSION, SIM_IN_MENU
#define DEBUG  SIM_ANY_VERSION, SIM_IN_GAME | SIM_WHILE_FROZEN
#define ARG8   sim_step_arg8
#define ARG32  sim_step_arg32

#define DEBUG_STEPS(...) SIM_STEPS(need_debug_mode, __VA_ARGS__)

static const struct sim_command commands[] = {
	{ 0x00, ALWAYS, "do nothing", SIM_STEPS(NULL) },
	{ 0x01, ALWAYS, "take control in that mode", SIM_STEPS(ARG8, take_control) },
	{ 0x02, ALWAYS, "resume", SIM_STEPS(resume) },
	{ 0x03, ALWAYS, "reset", SIM_STEPS(sim_step_reboot) },
	{ 0x04, ALWAYS, "set the console mode", SIM_STEPS(ARG8) },
	{ 0x08, ALWAYS, "status", SIM_STEPS(send_status) },
	{ 0x09, ALWAYS, "the program's status", SIM_STEPS(send_status) },
	{ 0x14, MAIN, "upload", SIM_STEPS(ARG32, ARG32, sim_step_write, send_sum) },
	{ 0x15, MAIN, "download", SIM_STEPS(ARG32, ARG32, sim_step_read, send_sum) },
	{ 0x16, MAIN, "execute", SIM_STEPS(ARG32, ARG32, ARG32, receive_header, ARG8, execute) },
	{ 0x11, DEBUG, "get the registers", DEBUG_STEPS(send_registers) },
	{ 0x12, DEBUG, "set a register", DEBUG_STEPS(ARG32, ARG32, set_register) },
	{ 0x14, DEBUG, "flush the cache", DEBUG_STEPS(flush_cache) },
	{ 0x15, DEBUG, "set a breakpoint",
	  DEBUG_STEPS(ARG32, ARG32, ARG32, ARG32, set_breakpoint) },
	{ 0x16, DEBUG, "clear the breakpoint", DEBUG_STEPS(clear_breakpoint) },
	{ 0x17, DEBUG, "download",
	  DEBUG_STEPS(open_download, ARG32, ARG32, send_block, end_block) },
	{ 0x18, DEBUG, "upload", DEBUG_STEPS(ARG32, ARG32, ARG8, sim_step_write) },
	{ 0x19, DEBUG, "write a byte", DEBUG_STEPS(ARG32, ARG8, write_byte) },
	{ 0 },
};

const struct sim_protocol sim_caetla_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(begin_greeting, end_greeting, sim_step_opcode),
	.commands = commands,
	.breakpoint = SIM_STEPS(sim_step_freeze),
	.menu_runs_while_frozen = true,
};
