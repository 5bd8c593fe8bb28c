// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/handler.h"

#include "sim/commands.h"
#include "sim/machine.h"

#define PREFIX 0x57

static void begin(struct sim *sim, enum sim_talk talk)
{
	struct sim_firmware *const firmware = &sim->firmware;

	sim->console.runner = SIM_RUN_HANDLER;
	firmware->talk = talk;
	firmware->step = 0;
	firmware->cycles_done = 0;
	firmware->arg_count = 0;
	firmware->sum = 0;
}

static void take(struct sim *sim, enum sim_talk talk, enum sim_cycle cycle)
{
	begin(sim, talk);
	sim_link_start(sim, cycle, 0);
}

static void run_steps(struct sim *sim, sim_step *const *steps)
{
	struct sim_firmware *const firmware = &sim->firmware;

	for (; steps[firmware->step]; firmware->step++, firmware->cycles_done = 0) {
		if (steps[firmware->step](sim, firmware->cycles_done++) == SIM_STEP_BUSY)
			return;
	}
	if (firmware->talk == SIM_TALK_COMMAND)
		sim_command_mark_done(sim);
	sim_handler_end_command(sim);
}

static void dispatch(struct sim *sim, uint8_t opcode)
{
	const int row = sim_command_find(sim, opcode);

	sim->count.commands++;
	*sim_handler_entry(sim) = (struct sim_log_entry){
		.at_ns = sim->console.ns,
		.opcode = opcode,
		.outcome = row < 0 ? SIM_COMMAND_UNKNOWN : SIM_COMMAND_BEGUN,
		.phase = sim->console.phase,
	};
	if (row < 0) {
		sim->count.unknown++;
		sim_handler_end_command(sim);
		return;
	}
	begin(sim, SIM_TALK_COMMAND);
	sim->firmware.row = row;
	run_steps(sim, sim_commands[row].steps);
}

struct sim_log_entry *sim_handler_entry(struct sim *sim)
{
	return &sim->store.log[(sim->count.commands - 1) % SIM_LOG_SIZE];
}

void sim_handler_call(struct sim *sim)
{
	if (sim->cable.at_cart & SIM_SEL)
		take(sim, SIM_TALK_PREFIX, SIM_TAKE_STROBED);
	else
		sim_console_resume(sim);
}

void sim_handler_continue(struct sim *sim)
{
	switch (sim->firmware.talk) {
	case SIM_TALK_PREFIX:
		if (sim_step_taken(sim) == PREFIX) {
			take(sim, SIM_TALK_OPCODE, SIM_TAKE);
			break;
		}
		sim->count.stray_bytes++;
		sim_handler_end_command(sim);
		break;
	case SIM_TALK_OPCODE:
		dispatch(sim, sim_step_taken(sim));
		break;
	case SIM_TALK_COMMAND:
		run_steps(sim, sim_commands[sim->firmware.row].steps);
		break;
	case SIM_TALK_BREAKPOINT:
		run_steps(sim, sim_breakpoint_steps);
		break;
	}
}

void sim_handler_go_past(struct sim *sim, sim_step *step)
{
	struct sim_firmware *const firmware = &sim->firmware;

	for (firmware->step = 0; sim_commands[firmware->row].steps[firmware->step] != step;)
		firmware->step++;
}

void sim_handler_end_command(struct sim *sim)
{
	if (sim->firmware.frozen)
		take(sim, SIM_TALK_PREFIX, SIM_TAKE);
	else
		sim_console_resume(sim);
}

void sim_handler_report_breakpoint(struct sim *sim)
{
	begin(sim, SIM_TALK_BREAKPOINT);
	run_steps(sim, sim_breakpoint_steps);
}
