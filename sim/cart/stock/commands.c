// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The stock firmware's commands: which release has which, in the menu and in a game.
 *
 * Assumed, where the sources are silent:
 * - A length of 0 means 4 GB. Bytes are stored as they come, whatever the checksum says later.
 * - A first byte other than 57h, or an unknown opcode, uses up that call of the handler.
 * - 1.091 has 50h. The values of 16h, 17h and 1Ah are zero.
 * - 08h sets the code and the data breakpoint alike. After "BK" come r0 to r31; then the breakpoint
 *   is off and the game goes on.
 * - 18h is logged, and stops the console. "WHB." at 30h brings up no menu.
 */
#include "sim/cart/commands.h"

#include "sim/base/random.h"
#include "sim/bios/exceptions.h"
#include "sim/cart/handler.h"
#include "sim/cart/stock/cheats.h"
#include "sim/cart/stock/sectors.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

enum versions {
	OLD = 1 << SIM_FW_1_091,
	MID = 1 << SIM_FW_2_005,
	NEW = 1 << SIM_FW_4_52,
	ALL = OLD | MID | NEW,
	PRO = SIM_PRO_VERSION,
};

#define MENU SIM_IN_MENU
#define GAME SIM_IN_GAME
#define BOTH SIM_IN_BOTH

#define GARBAGE_SIZE 0x800

enum jump_arg {
	JUMP_RA,
	JUMP_GP,
	JUMP_SP,
	JUMP_PC,
};

/* The bug: the arguments are ORed into what the registers held. */
static enum sim_progress jump(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;
	struct sim_registers registers = sim_firmware_registers(sim, args[JUMP_PC]);

	(void)n;
	registers.r[MIPS_RA] |= args[JUMP_RA];
	registers.r[MIPS_GP] |= args[JUMP_GP];
	registers.r[MIPS_SP] |= args[JUMP_SP];
	sim_command_mark_done(sim);
	sim_firmware_call(sim, &registers);
	return SIM_STEP_BUSY;
}

enum breakpoint_arg {
	BREAK_ADDRESS,
	BREAK_MASK,
	BREAK_DCIC,
};

static enum sim_progress set_breakpoint(struct sim *sim, uint64_t n)
{
	const uint32_t *const args = sim->firmware.args;

	(void)n;
	sim_cop0_set_breakpoint(sim, args[BREAK_ADDRESS], args[BREAK_MASK], args[BREAK_MASK],
				args[BREAK_DCIC]);
	return SIM_STEP_DONE;
}

static enum sim_progress send_break(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, SIM_TEXT('B', 'K'), 2);
}

static enum sim_progress send_registers(struct sim *sim, uint64_t n)
{
	const uint64_t size = sizeof(sim->cpu.r);

	if (n == size)
		return SIM_STEP_DONE;
	return sim_step_send(sim, sim_bios_saved_register(sim, n / 4) >> 8 * (3 - n % 4),
			     n == size - 1);
}

static enum sim_progress send_irq_mask(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, sim_io_irq_mask(sim), 2);
}

enum irq_mask_arg {
	IRQ_MASK,
};

static enum sim_progress set_irq_mask(struct sim *sim, uint64_t n)
{
	(void)n;
	sim_io_set_irq_mask(sim, sim->firmware.args[IRQ_MASK]);
	return SIM_STEP_DONE;
}

static enum sim_progress send_and_set_flag(struct sim *sim, uint64_t n)
{
	const uint8_t flag = sim->firmware.flag;

	sim->firmware.flag = 1;
	return sim_step_reply(sim, n, flag, 1);
}

static enum sim_progress send_no_value(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, 0, 1);
}

/* Nobody knows what the values of 17h and 1Ah mean; no driver may rely on them. */
static enum sim_progress send_value(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, 0, 4);
}

static enum sim_progress send_garbage(struct sim *sim, uint64_t n)
{
	if (n == GARBAGE_SIZE)
		return SIM_STEP_DONE;
	return sim_step_send(sim, sim_filler(n), n == GARBAGE_SIZE - 1);
}

enum comment_arg {
	COMMENT_LENGTH,
};

static enum sim_progress receive_comment(struct sim *sim, uint64_t n)
{
	if (n)
		sim_step_received(sim, SIM_FRAMING);
	if (n < sim->firmware.args[COMMENT_LENGTH])
		return sim_step_receive(sim);
	return SIM_STEP_DONE;
}

#define STEPS	    SIM_STEPS
#define ARG32	    sim_step_arg32
#define SECTOR	    sim_step_arg8, sim_step_arg16
#define WRITE	    ARG32, ARG32, sim_step_write, sim_step_exchange_sums, sim_step_write_verdict
#define READ(steps) ARG32, ARG32, steps, sim_step_exchange_sums, sim_step_read_verdict
#define BURN                                                                        \
	sim_step_count_burn, ARG32, ARG32, sim_step_write, sim_step_exchange_sums,  \
		sim_step_prepare_burn, sim_step_verdict_before_burn, sim_step_burn, \
		sim_step_verdict_after_burn
#define BURN_SCRAMBLED sim_step_count_burn, ARG32, ARG32, sim_step_receive_scrambled, sim_step_burn

static const struct sim_command commands[] = {
	{ 0x02, ALL, BOTH, "read a byte", STEPS(ARG32, sim_step_peek) },
	{ 0x03, ALL, MENU, "read a card file", sim_read_file_steps },
	{ 0x04, ALL, MENU, "delete a card file", sim_delete_file_steps },
	{ 0x05, ALL, MENU, "write a card file", sim_write_file_steps },
	{ 0x06, ALL, MENU, "read a card file's header", sim_file_header_steps },
	{ 0x07, ALL, MENU, "open card events", STEPS(sim_step_open_card_events) },
	{ 0x08, ALL, MENU, "ignore a breakpoint", STEPS(ARG32, ARG32, ARG32) },
	{ 0x08, ALL, GAME, "set a breakpoint", STEPS(ARG32, ARG32, ARG32, set_breakpoint) },
	{ 0x09, ALL, MENU, "copy a card file", sim_copy_file_steps },
	{ 0x0a, ALL, MENU, "format a card", sim_format_steps },
	{ 0x0b, OLD, MENU, "both cards' status", STEPS(sim_step_both_statuses) },
	{ 0x0b, MID | NEW, MENU, "card status", STEPS(sim_step_arg8, sim_step_card_status) },
	{ 0x0c, ALL, MENU, "get and set the flag", STEPS(send_and_set_flag) },
	{ 0x0d, MID | NEW, MENU, "read a sector",
	  STEPS(SECTOR, sim_step_load_sector, sim_step_send_sector) },
	{ 0x0e, MID | NEW, MENU, "write a sector",
	  STEPS(SECTOR, sim_step_receive_sector, sim_step_store_sector) },
	{ 0x0f, MID | NEW, BOTH, "call", STEPS(ARG32, sim_step_call) },
	{ 0x10, MID, MENU, "jump", STEPS(ARG32, ARG32, ARG32, ARG32, jump) },
	{ 0x11, MID, MENU, "comment", STEPS(sim_step_arg8, receive_comment) },
	{ 0x12, NEW, MENU, "fill VRAM",
	  STEPS(ARG32, ARG32, ARG32, ARG32, ARG32, sim_step_fill_vram) },
	{ 0x13, NEW, BOTH, "read VRAM", STEPS(ARG32, ARG32, sim_step_send_tile) },
	{ 0x14, NEW, MENU, "ignore an IRQ mask", STEPS(send_irq_mask, sim_step_arg16) },
	{ 0x14, NEW | PRO, GAME, "swap the IRQ mask",
	  STEPS(send_irq_mask, sim_step_arg16, set_irq_mask) },
	{ 0x15, NEW, BOTH, "write VRAM",
	  STEPS(sim_step_arg8, sim_step_arg8, sim_step_receive_tile) },
	{ 0x16, NEW, MENU, "get a flag and a value", STEPS(send_no_value) },
	{ 0x17, NEW, MENU, "get two values", STEPS(send_value, send_value) },
	{ 0x18, NEW, MENU, "of unknown shape", STEPS(sim_step_not_simulated) },
	{ 0x19, NEW, MENU, "get garbage", STEPS(ARG32, send_garbage) },
	{ 0x1a, NEW | PRO, MENU, "get a value", STEPS(send_value) },
	{ 0x1b, NEW, MENU, "set a value", STEPS(ARG32) },
	{ 0x1c, NEW, MENU, "do nothing", STEPS(NULL) },
	{ 0x41, ALL, GAME, "add a cheat", STEPS(ARG32, sim_step_arg16, sim_step_add_cheat) },
	{ 0x42, ALL, MENU, "reboot", STEPS(sim_step_reboot) },
	{ 0x44, ALL, GAME, "delete a cheat", STEPS(sim_step_arg8, sim_step_delete_cheat) },
	{ 0x47, ALL, BOTH, "read", STEPS(READ(sim_step_read)) },
	{ 0x4c, ALL, BOTH, "freeze", STEPS(sim_step_freeze) },
	{ 0x4d, OLD, MENU, "read the card directories", sim_directory_steps },
	{ 0x4e, ALL, MENU, "test the handshake", STEPS(sim_step_echo) },
	{ 0x4f, ALL, MENU, "read faster", STEPS(READ(sim_step_read_faster)) },
	{ 0x50, OLD | MID, MENU, "read unknown fragments", sim_unknown_fragments_steps },
	{ 0x52, ALL, BOTH, "unfreeze", STEPS(sim_step_unfreeze) },
	{ 0x53, ALL, BOTH, "write", STEPS(WRITE) },
	{ 0x54, ALL, BOTH, "read fast", STEPS(READ(sim_step_read_fast)) },
	{ 0x55, ALL, MENU, "burn the flash", STEPS(BURN) },
	{ 0x57, SIM_ANY_VERSION, BOTH, "state", STEPS(sim_step_send_state) },
	{ 0x58, ALL, BOTH, "write and call", STEPS(WRITE, sim_step_call) },
	{ 0x63, NEW, MENU, "set a value", STEPS(ARG32) },
	{ 0x67, ALL, BOTH, "read a byte of RAM", STEPS(sim_step_arg24, sim_step_peek) },
	{ 0x7a, NEW, MENU, "jump", STEPS(ARG32, ARG32, ARG32, ARG32, jump) },
	{ 0xc7, NEW, MENU, "burn the flash and reboot", STEPS(BURN_SCRAMBLED, sim_step_reboot) },
	{ 0 },
};

const struct sim_protocol sim_stock_protocol = {
	.is_called = sim_step_is_strobed,
	.greeting = STEPS(sim_step_prefix, sim_step_opcode),
	.commands = commands,
	.breakpoint = STEPS(send_break, send_registers),
};
