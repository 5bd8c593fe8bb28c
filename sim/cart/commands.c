// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands and steps that several firmwares share. */
#include "sim/cart/commands.h"

#include "sim/cart/handler.h"
#include "sim/machine.h"

void sim_command_mark_done(struct sim *sim)
{
	struct sim_log_entry *const entry = sim_handler_entry(sim);

	if (entry->outcome == SIM_COMMAND_BEGUN)
		entry->outcome = SIM_COMMAND_DONE;
}

bool sim_command_has_bad_sum(struct sim *sim)
{
	return sim_handler_entry(sim)->outcome == SIM_COMMAND_BAD_SUM;
}

enum sim_progress sim_step_prefix(struct sim *sim, uint64_t n)
{
	if (!n)
		return sim_step_receive_first(sim);
	if (sim_step_received(sim, SIM_FRAMING) != SIM_PREFIX)
		return sim_handler_reject(sim);
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_send_state(struct sim *sim, uint64_t n)
{
	if (sim->firmware.game_mode)
		return sim_step_reply(sim, n, 'G', 1);
	return sim_step_reply(sim, n, sim_firmware_release(sim)->menu_reply, 1);
}

enum sim_progress sim_step_opcode(struct sim *sim, uint64_t n)
{
	if (!n)
		return sim_step_receive(sim);
	return sim_handler_dispatch(sim, sim_step_received(sim, SIM_FRAMING));
}

enum sim_progress sim_step_freeze(struct sim *sim, uint64_t n)
{
	(void)n;
	sim->firmware.frozen = true;
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_unfreeze(struct sim *sim, uint64_t n)
{
	(void)n;
	sim->firmware.frozen = false;
	return SIM_STEP_DONE;
}

enum sim_progress sim_step_reboot(struct sim *sim, uint64_t n)
{
	(void)n;
	sim_command_mark_done(sim);
	sim_console_reset(sim, sim->console.ns);
	return SIM_STEP_BUSY;
}

enum sim_progress sim_step_call(struct sim *sim, uint64_t n)
{
	const struct sim_registers registers =
		sim_firmware_registers(sim, sim->firmware.args[SIM_ARG_ADDRESS]);

	(void)n;
	if (sim_command_has_bad_sum(sim))
		return SIM_STEP_DONE;
	sim_command_mark_done(sim);
	sim_firmware_call(sim, &registers);
	return SIM_STEP_BUSY;
}

enum sim_progress sim_step_not_simulated(struct sim *sim, uint64_t n)
{
	const struct sim_command *const command = sim_handler_command(sim);

	(void)n;
	sim_handler_entry(sim)->outcome = SIM_COMMAND_NOT_SIMULATED;
	sim_console_stop(sim, "command %02Xh (%s) is not simulated", command->opcode,
			 command->name);
	return SIM_STEP_BUSY;
}
