// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/game.h"

#include "sim/kernel.h"
#include "sim/machine.h"
#include "sim/mips.h"

#define STACK_TOP 0x801fff00u

/* Every interrupt leaves its return address in k0, so the game needs no flag in RAM. */
static const uint32_t image[SIM_GAME_SIZE / 4] = {
	MIPS_I(MIPS_LUI, MIPS_T0, 0, SIM_FRAME_COUNTER >> 16),
	MIPS_I(MIPS_ORI, MIPS_K0, MIPS_ZERO, 0),
	MIPS_I(MIPS_BEQ, MIPS_K0, MIPS_ZERO, -1),
	MIPS_NOP,
	MIPS_I(MIPS_LW, MIPS_T1, MIPS_T0, SIM_FRAME_COUNTER),
	MIPS_NOP,
	MIPS_I(MIPS_ADDIU, MIPS_T1, MIPS_T1, 1),
	MIPS_I(MIPS_BEQ, MIPS_ZERO, MIPS_ZERO, -7),
	MIPS_I(MIPS_SW, MIPS_T1, MIPS_T0, SIM_FRAME_COUNTER),
};

void sim_game_start(struct sim *sim)
{
	const struct sim_registers registers = {
		.r[MIPS_SP] = STACK_TOP,
		.pc = SIM_GAME_START,
		.sr = SIM_SR_CU2 | SIM_SR_IM2 | SIM_SR_IEC,
	};

	sim_kernel_put_code(sim, SIM_GAME_START, image, SIM_COUNT(image));
	sim_icache_flush(&sim->store.icache);
	sim_console_start_cpu(sim, &registers);
}
