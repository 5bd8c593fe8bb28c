// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The boot handler of Datel's PlayStation carts, after psx-spx. It looks for a byte 1 s after a
 * reset, before the BIOS has its vectors. Version 2.0 looks again 4 s later, and reboots after the
 * handler; 1.99 boots on. The menu is deaf, and datel-game.c has the handler for games.
 *
 * No image of Datel's firmware is known, so two keys choose between readings:
 *
 *	greeting=loose	A first byte other than W is echoed, and uses up the look. After W the
 *			handler waits for B for good.
 *	greeting=paired	As in Caetla's copy, another first byte stays unanswered. The handler says R
 *			and W in turn until it has had W and B in a row.
 *	look=strobe	It looks for a byte that waits.
 *	look=data	It looks at the data lines, whether their byte was answered or not.
 *
 * Assumed, with no effect on the driver: a length of 0 means 4 GB. The firmware lies at 1E0000h to
 * 1EFFFFh, with its stack below. U burns like the Xplorer's 55h, and on 1.99 spoils the start
 * of the flash. Assumed, and needed: a PAR3 has the same handlers and adapters.
 */
#include "sim/cart/commands.h"

#include "sim/cart/exchange.h"
#include "sim/cart/handler.h"
#include "sim/machine.h"

#define CORRUPTED_SIZE 0x100

static bool is_old(const struct sim *sim)
{
	return sim->store.spec.version == SIM_FW_DATEL_1_99;
}

static bool is_called(struct sim *sim)
{
	const bool holds_greeting = (uint8_t)sim->cable.at_cart == 'W';

	if (sim->store.spec.looks_at_data)
		return holds_greeting;
	/* Caetla's copy leaves any other byte in the adapter, unanswered. */
	if (sim->store.spec.pairs_greeting && !holds_greeting)
		return false;
	return sim_step_is_strobed(sim);
}

/* As Caetla's copy of the handler has it, at 1F001F14h. */
static enum sim_progress greet_in_pairs(struct sim *sim, uint64_t n)
{
	if (sim_exchange_greet(sim, n, "WB", "RW") == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	sim->firmware.reboots_after = !is_old(sim);
	return SIM_STEP_DONE;
}

static enum sim_progress greet(struct sim *sim, uint64_t n)
{
	uint8_t byte;

	if (sim->store.spec.pairs_greeting)
		return greet_in_pairs(sim, n);
	if (!n)
		return sim_exchange_until(sim, n, 1);
	byte = sim_step_received(sim, SIM_FRAMING);
	if (byte == 'B' && n > 1) {
		sim_exchange_answer(sim, 'W', SIM_FRAMING);
		sim->firmware.reboots_after = !is_old(sim);
		return SIM_STEP_DONE;
	}
	if (byte == 'W')
		sim_exchange_answer(sim, 'R', SIM_FRAMING);
	else
		sim_exchange_answer(sim, byte, SIM_FRAMING);
	if (byte != 'W' && n == 1)
		return sim_handler_reject(sim);
	return sim_exchange_until(sim, n, n + 1);
}

static enum sim_progress receive_opcode(struct sim *sim, uint64_t n)
{
	uint32_t opcode = 0;

	if (sim_exchange_number(sim, n, &opcode, 1, true) == SIM_STEP_BUSY)
		return SIM_STEP_BUSY;
	return sim_handler_dispatch(sim, opcode);
}

static enum sim_progress refuse(struct sim *sim, uint64_t n)
{
	return sim_exchange_reply(sim, n, SIM_TEXT('B', 'X'), 2);
}

static enum sim_progress arg32(struct sim *sim, uint64_t n)
{
	return sim_exchange_arg(sim, n, 4, true);
}

static enum sim_progress receive_block(struct sim *sim, uint64_t n)
{
	if (n) {
		const uint8_t byte = sim_step_received(sim, SIM_PAYLOAD);

		if (!sim_step_store(sim, sim->firmware.args[SIM_ARG_ADDRESS] + n - 1, byte))
			return SIM_STEP_BUSY;
		sim_exchange_answer(sim, byte, SIM_PAYLOAD);
	}
	return sim_exchange_until(sim, n, sim_step_length(sim));
}

static enum sim_progress receive_sum(struct sim *sim, uint64_t n)
{
	return sim_exchange_receive_sum(sim, n, true);
}

static enum sim_progress burn(struct sim *sim, uint64_t n)
{
	if (!is_old(sim) || sim->firmware.burn.failed)
		return sim_step_burn(sim, n);
	sim_contents_corrupt(sim, 0, CORRUPTED_SIZE, sim->console.ns);
	sim->firmware.burn.failed = true;
	return SIM_STEP_DONE;
}

static enum sim_progress send_burn_verdict(struct sim *sim, uint64_t n)
{
	if (sim->firmware.burn.failed && sim->firmware.sum == sim->firmware.pc_sum)
		return sim_exchange_reply(sim, n, SIM_TEXT('B', 'F'), 2);
	return sim_exchange_verdict(sim, n);
}

#define WRITE arg32, arg32, receive_block, receive_sum

static const struct sim_command commands[] = {
	{ 'U', SIM_ANY_VERSION, SIM_IN_MENU, "upload and burn",
	  SIM_STEPS(sim_step_count_burn, WRITE, sim_step_prepare_burn, burn, send_burn_verdict) },
	{ 'X', SIM_ANY_VERSION, SIM_IN_MENU, "upload and call",
	  SIM_STEPS(WRITE, sim_exchange_verdict, sim_step_call) },
	{ 0 },
};

const struct sim_protocol sim_datel_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(greet, receive_opcode),
	.commands = commands,
	.refusal = SIM_STEPS(refuse),
};
