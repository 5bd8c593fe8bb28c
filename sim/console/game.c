// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The game counts frames at 801F0030h. With lives=N it also has a 16-bit life counter at 800A4C52h.
 * Set the byte at 800A4C00h (xplorer poke 800a4c00 01), and within a frame the game clears it and
 * loses one life, down to 0. Decoys lie around it:
 *
 * - 800A4C40h, 32 bits: a score: 100 more for each hit.
 * - 800A4C44h, 16 bits: a timer: 1 less each frame.
 * - 800A4C48h, 32 bits: another value each frame.
 * - 800A4C50h, 16 bits: N, for good.
 * - 800A4C54h, 16 bits: N, and N - 1 from the first hit on.
 * - 800A4C56h, 16 bits: energy: 1000, and 10 less for each hit.
 * - 800A4C58h, 16 bits: the number of hits.
 */
#include "sim/console/game.h"

#include "sim/bios/kernel.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define STACK_TOP 0x801fff00u

/* As the CD library sets it. Each access of the cart takes 2 cycles more than under the BIOS. */
#define GAME_COM_DELAY 0x1325u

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

/* The life counter lies among decoys, each of which passes some step of a search. */
#define VARIABLE(offset) (SIM_GAME_HIT + (offset))
#define SCORE		 VARIABLE(0x40) /* 32 bits; 100 more for each hit */
#define TIMER		 VARIABLE(0x44) /* 1 less each frame */
#define RANDOM		 VARIABLE(0x48) /* 32 bits; another value each frame */
#define FIRST_LIVES	 VARIABLE(0x50) /* never changes */
#define SHIELD		 VARIABLE(0x54) /* like the lives, but only the first hit counts */
#define ENERGY		 VARIABLE(0x56) /* 10 less for each hit */
#define HITS		 VARIABLE(0x58)

#define FULL_ENERGY 1000

#define ON(opcode, variable)	MIPS_I(opcode, MIPS_T1, MIPS_T2, variable)
#define PLUS(amount)		MIPS_NOP, MIPS_I(MIPS_ADDIU, MIPS_T1, MIPS_T1, amount)
#define ADD16(variable, amount) ON(MIPS_LHU, variable), PLUS(amount), ON(MIPS_SH, variable)
#define ADD32(variable, amount) ON(MIPS_LW, variable), PLUS(amount), ON(MIPS_SW, variable)
#define DONE_IF_ZERO		MIPS_I(MIPS_BNE, MIPS_T1, MIPS_ZERO, 3), MIPS_NOP, DONE
#define DONE			MIPS_JUMP(SIM_GAME_START + 4), MIPS_NOP

/* With lives, the image's last branch leads here. */
#define LAST_BRANCH (SIM_GAME_START + 7 * 4)
#define PLAY	    (SIM_GAME_START + SIM_GAME_SIZE)

static const uint32_t play[] = {
	MIPS_I(MIPS_LUI, MIPS_T2, 0, SIM_GAME_HIT >> 16),
	ADD16(TIMER, -1),
	ON(MIPS_LW, RANDOM),
	PLUS(0x3779),
	MIPS_SHIFT(MIPS_SLL, MIPS_T3, MIPS_T1, 10),
	MIPS_R(MIPS_ADDU, MIPS_T1, MIPS_T1, MIPS_T3),
	ON(MIPS_SW, RANDOM),

	ON(MIPS_LBU, SIM_GAME_HIT),
	MIPS_NOP,
	DONE_IF_ZERO,
	MIPS_I(MIPS_SB, MIPS_ZERO, MIPS_T2, SIM_GAME_HIT),
	ADD32(SCORE, 100),
	ADD16(ENERGY, -10),
	ADD16(HITS, 1),
	ON(MIPS_LHU, FIRST_LIVES),
	PLUS(-1),
	ON(MIPS_SH, SHIELD),

	ON(MIPS_LHU, SIM_GAME_LIVES),
	MIPS_NOP,
	DONE_IF_ZERO,
	PLUS(-1),
	ON(MIPS_SH, SIM_GAME_LIVES),
	DONE,
};

static void add_lives(struct sim *sim, uint16_t lives)
{
	static const uint32_t counters[] = { FIRST_LIVES, SIM_GAME_LIVES, SHIELD };
	const uint32_t jump = MIPS_JUMP(PLAY);
	uint8_t *const ram = sim->store.ram;

	sim_kernel_put_code(sim, LAST_BRANCH, &jump, 1);
	sim_kernel_put_code(sim, PLAY, play, SIM_COUNT(play));
	memset(&ram[SIM_GAME_HIT % SIM_RAM_SIZE], 0, HITS + 2 - SIM_GAME_HIT);
	for (size_t i = 0; i < SIM_COUNT(counters); i++)
		sim_bytes_put(&ram[counters[i] % SIM_RAM_SIZE], 2, lives);
	sim_bytes_put(&ram[ENERGY % SIM_RAM_SIZE], 2, FULL_ENERGY);
}

uint32_t sim_game_size(const struct sim *sim)
{
	if (sim->store.spec.lives)
		return SIM_GAME_SIZE + sizeof(play);
	return SIM_GAME_SIZE;
}

void sim_game_start(struct sim *sim)
{
	const struct sim_registers registers = {
		.r[MIPS_SP] = STACK_TOP,
		.pc = SIM_GAME_START,
		.sr = SIM_SR_CU2 | SIM_SR_IM2 | SIM_SR_IEC,
	};

	sim_kernel_put_code(sim, SIM_GAME_START, image, SIM_COUNT(image));
	if (sim->store.spec.lives)
		add_lives(sim, sim->store.spec.lives);
	sim_io_write(sim, SIM_IO_COM_DELAY, 4, GAME_COM_DELAY);
	sim_icache_flush(&sim->store.icache);
	sim_console_start_cpu(sim, &registers);
}
