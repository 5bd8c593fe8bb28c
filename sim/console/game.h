/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A stand-in for a game: MIPS code that counts frames, and lives if the spec asks. */
#ifndef SIM_CONSOLE_GAME_H
#define SIM_CONSOLE_GAME_H

#include <stdint.h>

struct sim;

#define SIM_GAME_START	  0x801f0000u
#define SIM_FRAME_COUNTER 0x801f0030u
#define SIM_GAME_SIZE	  (SIM_FRAME_COUNTER + 4 - SIM_GAME_START)

uint32_t sim_game_size(const struct sim *sim);
void sim_game_start(struct sim *sim);

#endif
