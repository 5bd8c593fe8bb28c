// SPDX-License-Identifier: GPL-2.0-or-later
/* The Xplorer64, as its six known builds behave. */
#include "sim/cart/commands.h"

#include "sim/cart/handler.h"
#include "sim/machine.h"

#define PREFIX 0x57

/* Physical addresses: the end of the largest build with its variables, and its stack. */
#define FIRMWARE_END 0x1317e0u
#define STACK_START  0x3ff000u

/* It does not acknowledge any other byte. */
static bool is_called(struct sim *sim)
{
	return sim->cable.at_cart == (SIM_SEL | PREFIX);
}

static enum sim_progress receive_prefix(struct sim *sim, uint64_t n)
{
	if (!n)
		return sim_step_receive_first(sim);
	if (sim_step_received(sim, SIM_FRAMING) != PREFIX)
		return sim_handler_reject(sim);
	return SIM_STEP_DONE;
}

static enum sim_progress send_state(struct sim *sim, uint64_t n)
{
	return sim_step_reply(sim, n, sim_firmware_release(sim)->menu_reply, 1);
}

static enum sim_progress receive_code(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS] + n - 1;
	const uint32_t physical = addr & SIM_PHYSICAL;

	if (!n || (physical >= FIRMWARE_END && physical < STACK_START))
		return sim_step_write(sim, n);

	sim_console_stop(sim, "an upload to %08Xh overwrote the firmware or its stack", addr);
	return SIM_STEP_BUSY;
}

/* After "CF" it loops for good. Before a call it flushes no cache. */
static enum sim_progress call(struct sim *sim, uint64_t n)
{
	const uint32_t addr = sim->firmware.args[SIM_ARG_ADDRESS];

	(void)n;
	if (sim_command_has_bad_sum(sim)) {
		sim_console_wait_until(sim, SIM_NEVER);
	} else if (!(addr & SIM_N64_UNCACHED)) {
		sim_console_stop(sim, "the code at %08Xh was still in the data cache", addr);
	} else {
		sim_command_mark_done(sim);
		sim_n64_call(sim, addr);
	}
	return SIM_STEP_BUSY;
}

#define MENU SIM_ANY_VERSION, SIM_IN_MENU

static const struct sim_command commands[] = {
	{ 0x55, MENU, "burn the flash", SIM_STEPS(sim_step_count_burn, sim_step_not_simulated) },
	{ 0x57, MENU, "state", SIM_STEPS(send_state) },
	{ 0x58, MENU, "write and call",
	  SIM_STEPS(sim_step_arg32, sim_step_arg32, receive_code, sim_step_exchange_sums,
		    sim_step_write_verdict, call) },
	{ 0 },
};

const struct sim_protocol sim_xplorer64_protocol = {
	.is_called = is_called,
	.greeting = SIM_STEPS(receive_prefix, sim_step_opcode),
	.commands = commands,
};
