// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cart/handler.h"

#include "sim/cart/commands.h"
#include "sim/machine.h"

static const struct sim_protocol *protocol_of(const struct sim *sim)
{
	const struct sim_release *const release = sim_firmware_release(sim);

	if (sim->firmware.game_mode && release->game_protocol)
		return release->game_protocol;
	return release->protocol;
}

const struct sim_command *sim_handler_command(const struct sim *sim)
{
	return &protocol_of(sim)->commands[sim->firmware.row];
}

static sim_step *const *steps_of(const struct sim *sim)
{
	switch (sim->firmware.stage) {
	case SIM_STAGE_COMMAND:
		return sim_handler_command(sim)->steps;
	case SIM_STAGE_GREETING:
		return protocol_of(sim)->greeting;
	case SIM_STAGE_REFUSAL:
		return protocol_of(sim)->refusal;
	default:
		return protocol_of(sim)->breakpoint;
	}
}

void sim_handler_continue(struct sim *sim)
{
	struct sim_firmware *const firmware = &sim->firmware;
	sim_step *const *const steps = steps_of(sim);

	for (; steps && steps[firmware->step]; firmware->step++, firmware->cycles_done = 0) {
		if (steps[firmware->step](sim, firmware->cycles_done++) == SIM_STEP_BUSY)
			return;
	}
	if (firmware->stage == SIM_STAGE_COMMAND)
		sim_command_mark_done(sim);
	sim_handler_end_command(sim);
}

static void begin(struct sim *sim, enum sim_stage stage)
{
	struct sim_firmware *const firmware = &sim->firmware;

	sim->console.runner = SIM_RUN_HANDLER;
	firmware->stage = stage;
	firmware->step = 0;
	firmware->cycles_done = 0;
	firmware->arg_count = 0;
	firmware->sum = 0;
	sim_handler_continue(sim);
}

/* The command for @opcode, or NULL if this firmware lacks it in its present state. */
static const struct sim_command *find(const struct sim *sim, uint8_t opcode)
{
	const struct sim_command *const commands = protocol_of(sim)->commands;
	unsigned int version = 1u << sim->store.spec.version;
	enum sim_modes mode = SIM_IN_MENU;

	if (sim->firmware.game_mode)
		mode = SIM_IN_GAME;
	if (sim->store.spec.version == SIM_FW_2_005 && sim_readings(sim)->is_pro)
		version |= SIM_PRO_VERSION;

	for (const struct sim_command *command = commands; command->name; command++) {
		if (command->opcode == opcode && command->versions & version &&
		    command->modes & mode &&
		    (sim->firmware.frozen || !(command->modes & SIM_WHILE_FROZEN)))
			return command;
	}
	return NULL;
}

enum sim_progress sim_handler_dispatch(struct sim *sim, uint8_t opcode)
{
	const struct sim_command *const command = find(sim, opcode);

	sim->count.commands++;
	*sim_handler_entry(sim) = (struct sim_log_entry){
		.at_ns = sim->console.ns,
		.opcode = opcode,
		.outcome = SIM_COMMAND_BEGUN,
		.phase = sim->console.phase,
	};

	if (command) {
		sim->firmware.row = command - protocol_of(sim)->commands;
		begin(sim, SIM_STAGE_COMMAND);
	} else {
		sim_handler_entry(sim)->outcome = SIM_COMMAND_UNKNOWN;
		sim->count.unknown++;
		begin(sim, SIM_STAGE_REFUSAL);
	}
	return SIM_STEP_BUSY;
}

enum sim_progress sim_handler_reject(struct sim *sim)
{
	sim->count.stray_bytes++;
	sim_handler_end_command(sim);
	return SIM_STEP_BUSY;
}

struct sim_log_entry *sim_handler_entry(struct sim *sim)
{
	return &sim->store.log[(sim->count.commands - 1) % SIM_LOG_SIZE];
}

void sim_handler_call(struct sim *sim)
{
	const struct sim_protocol *const protocol = protocol_of(sim);

	if (!protocol->is_called || protocol->is_called(sim))
		begin(sim, SIM_STAGE_GREETING);
	else
		sim_console_resume(sim);
}

void sim_handler_continue_after(struct sim *sim, sim_step *step)
{
	struct sim_firmware *const firmware = &sim->firmware;

	for (firmware->step = 0; steps_of(sim)[firmware->step] != step;)
		firmware->step++;
}

void sim_handler_end_command(struct sim *sim)
{
	const struct sim_protocol *const protocol = protocol_of(sim);
	const bool runs_on = protocol->menu_runs_while_frozen && !sim->firmware.game_mode;

	if ((sim->firmware.frozen && !runs_on) || !protocol->is_called)
		begin(sim, SIM_STAGE_GREETING);
	else
		sim_console_resume(sim);
}

void sim_handler_report_breakpoint(struct sim *sim)
{
	begin(sim, SIM_STAGE_BREAKPOINT);
}

bool sim_handler_is_idle(const struct sim *sim)
{
	const struct sim_firmware *const firmware = &sim->firmware;

	return firmware->stage == SIM_STAGE_GREETING && !firmware->step &&
	       firmware->cycles_done == 1 && !sim->link.edge &&
	       sim->link.cycle != SIM_RECEIVE_STROBED;
}
