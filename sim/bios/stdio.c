// SPDX-License-Identifier: GPL-2.0-or-later
/* The calls that set up the standard files anew: exit() is one of them. */
#include "sim/bios/devices.h"

#include "sim/bios/call.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

/* The steps before these close each file. */
enum reset_step {
	REPLACE_TTY = SIM_FILE_COUNT,
	REOPEN = REPLACE_TTY + 2,
};

static const struct {
	uint32_t function, a0, a1;
} reset_steps[] = {
	{ SIM_B(0x48), SIM_TTY_NAME, 0 },
	{ SIM_B(0x47), SIM_DUMMY_TTY, 0 },
	{ SIM_B(0x36), 0, 0 },
	{ SIM_B(0x36), 1, 0 },
	{ SIM_B(0x32), SIM_TTY_PATH, SIM_READS },
	{ SIM_B(0x32), SIM_TTY_PATH, SIM_WRITES },
};

enum local {
	LOCAL_NEXT_STEP,
	LOCAL_EXITS,
	LOCAL_EXIT_CODE,
};

static void reset_from(struct sim *sim, uint32_t step, bool exits, uint32_t code)
{
	const struct sim_locals locals = {
		.word[LOCAL_NEXT_STEP] = step + 1,
		.word[LOCAL_EXITS] = exits,
		.word[LOCAL_EXIT_CODE] = code,
	};
	const uint32_t row = step - REPLACE_TTY;
	uint32_t *const r = sim->cpu.r;

	if (step < REPLACE_TTY) {
		r[MIPS_A0] = step;
		sim_bios_call(sim, SIM_B(0x36), SIM_AFTER_RESET_STEP, locals);
	} else if (row < SIM_COUNT(reset_steps)) {
		r[MIPS_A0] = reset_steps[row].a0;
		r[MIPS_A1] = reset_steps[row].a1;
		sim_bios_call(sim, reset_steps[row].function, SIM_AFTER_RESET_STEP, locals);
	} else if (exits) {
		r[MIPS_A0] = code;
		sim_cpu_jump(&sim->cpu, sim_bios_table_entry(sim, SIM_BIOS_A, 0x3a));
	} else {
		sim_bios_return(sim, 0);
	}
}

void sim_bios_after_reset_step(struct sim *sim)
{
	const struct sim_locals locals = sim_bios_pop_frame(sim);

	reset_from(sim, locals.word[LOCAL_NEXT_STEP], locals.word[LOCAL_EXITS],
		   locals.word[LOCAL_EXIT_CODE]);
}

void sim_bios_exit(struct sim *sim)
{
	reset_from(sim, 0, true, sim->cpu.r[MIPS_A0]);
}

void sim_bios_reopen_stdio(struct sim *sim)
{
	reset_from(sim, REOPEN, false, 0);
}

void sim_bios_redirect(struct sim *sim)
{
	if (sim->cpu.r[MIPS_A0])
		sim_console_stop(sim, "KernelRedirect asked for a terminal that the console lacks");
	else
		reset_from(sim, REPLACE_TTY, false, 0);
}
