/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The R3000A's instructions. */
#ifndef SIM_CPU_EXECUTE_H
#define SIM_CPU_EXECUTE_H

#include <stdint.h>

struct sim;

/* Executes @word, which was fetched at pc, and moves pc on. */
void sim_execute(struct sim *sim, uint32_t word);

#endif
