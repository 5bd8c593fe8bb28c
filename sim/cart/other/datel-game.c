// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The handler that Datel's PlayStation carts have for games, as Caetla 0.34's copy is at 1F001FB4h.
 * The end of each interrupt looks for an i (1F006CACh). Nothing in it has a time-out.
 *
 * Each function sets Caetla's flag that the PC has control, and only 0Ah and 0Dh clear it.
 * Meanwhile the game stands still, and a byte other than i is taken and answered with a leftover.
 * Whether Datel's own firmware holds the game is not known: with hold=off it runs on after each
 * function, as a Saturn's does.
 */
#include "sim/cart/commands.h"

#include "sim/cart/exchange.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

/* The low byte of the address of a table, which a0 still holds. */
#define LEFTOVER 0xd8

#define READ_MAGIC 0x12345678

enum write_arg {
	WRITE_FLAG = SIM_ARG_LENGTH + 1,
};

static bool is_called(struct sim *sim)
{
	if ((uint8_t)sim->cable.at_cart != 'i')
		return false;
	return sim->store.spec.looks_at_data || sim_step_is_strobed(sim);
}

static enum sim_progress greet(struct sim *sim, uint64_t n)
{
	return sim_exchange_greet(sim, n, "in", "do");
}

static enum sim_progress greet_if_asked(struct sim *sim, uint64_t n)
{
	if (n != 1 || sim->link.byte == 'i')
		return greet(sim, n);

	sim_exchange_answer(sim, LEFTOVER, SIM_FRAMING);
	return sim_handler_reject(sim);
}

static enum sim_progress hold(struct sim *sim, uint64_t n)
{
	(void)n;
	sim->firmware.frozen = !sim->store.spec.game_runs_on;
	return SIM_STEP_DONE;
}

/* A number's bytes are answered with 1, 2, 3 and 4 (1F005D1Ch). */
static enum sim_progress receive_number(struct sim *sim, uint64_t n, uint32_t *number)
{
	if (n) {
		*number = *number << 8 | sim_step_received(sim, SIM_FRAMING);
		sim_exchange_answer(sim, n, SIM_FRAMING);
	}
	return sim_exchange_until(sim, n, 4);
}

static enum sim_progress receive_address(struct sim *sim, uint64_t n)
{
	return receive_number(sim, n, &sim->firmware.args[SIM_ARG_ADDRESS]);
}

static enum sim_progress receive_length(struct sim *sim, uint64_t n)
{
	return receive_number(sim, n, &sim->firmware.args[SIM_ARG_LENGTH]);
}

static enum sim_progress send_magic(struct sim *sim, uint64_t n)
{
	return sim_exchange_reply(sim, n, READ_MAGIC, 4);
}

/* A block ends in the low byte of its sum, and the next follows. An empty one ends the function. */
static enum sim_progress end_block(struct sim *sim, uint64_t n)
{
	if (!sim->firmware.args[SIM_ARG_LENGTH])
		return sim_exchange_reply(sim, n, SIM_TEXT('O', 'K'), 2);
	if (sim_exchange_reply(sim, n, sim->firmware.sum, 1) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;

	sim->firmware.sum = 0;
	sim_handler_continue_after(sim, send_magic);
	return SIM_STEP_DONE;
}

static enum sim_progress receive_flag(struct sim *sim, uint64_t n)
{
	return sim_exchange_number(sim, n, &sim->firmware.args[WRITE_FLAG], 1, false);
}

/* Each byte is answered with its index (1F005DD0h). */
static enum sim_progress receive_block(struct sim *sim, uint64_t n)
{
	if (n) {
		const uint8_t byte = sim_step_received(sim, SIM_PAYLOAD);

		sim_exchange_answer(sim, n - 1, SIM_FRAMING);
		if (!sim_step_store(sim, sim->firmware.args[SIM_ARG_ADDRESS] + n - 1, byte))
			return SIM_STEP_BUSY;
	}
	return sim_exchange_until(sim, n, sim_step_length(sim));
}

/* It jumps to C50h, and not to the address that was written. */
static enum sim_progress jump_if_asked(struct sim *sim, uint64_t n)
{
	if (sim->firmware.args[WRITE_FLAG] == 1)
		return sim_step_not_simulated(sim, n);
	return SIM_STEP_DONE;
}

#define IN_GAME SIM_ANY_VERSION, SIM_IN_GAME
#define LEFT_OUT(opcode, name)                                           \
	{                                                                \
		opcode, IN_GAME, name, SIM_STEPS(sim_step_not_simulated) \
	}

static const struct sim_command commands[] = {
	{ 0x01, IN_GAME, "read",
	  SIM_STEPS(hold, send_magic, receive_address, receive_length, sim_exchange_read,
		    end_block) },
	{ 0x02, IN_GAME, "do nothing", SIM_STEPS(hold) },
	LEFT_OUT(0x03, "set a cheat"),
	LEFT_OUT(0x04, "give a 0"),
	LEFT_OUT(0x05, "take a byte"),
	LEFT_OUT(0x06, "give zeros"),
	LEFT_OUT(0x07, "tell the state"),
	LEFT_OUT(0x08, "write a byte"),
	{ 0x09, IN_GAME, "write",
	  SIM_STEPS(hold, receive_address, receive_length, receive_flag, receive_block,
		    jump_if_asked) },
	LEFT_OUT(0x0a, "resume at an address"),
	LEFT_OUT(0x0b, "tell the registers"),
	LEFT_OUT(0x0c, "set a breakpoint"),
	{ 0x0d, IN_GAME, "resume", SIM_STEPS(sim_step_unfreeze) },
	LEFT_OUT(0x0e, "set a register"),
	{ 0x0f, IN_GAME, "do nothing", SIM_STEPS(hold) },
	{ 0x10, IN_GAME, "do nothing", SIM_STEPS(hold) },
	LEFT_OUT(0x11, "write a word"),
	{ 0 },
};

/* After a function that it lacks, the handler waits for another greeting. */
const struct sim_protocol sim_datel_game_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(greet_if_asked, sim_exchange_opcode),
	.commands = commands,
	.refusal = SIM_STEPS(greet, sim_exchange_opcode),
};
