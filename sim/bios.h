/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The BIOS, in C: it takes over when the CPU fetches from ROM. */
#ifndef SIM_BIOS_H
#define SIM_BIOS_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/inspect.h"

enum sim_bios_table {
	SIM_BIOS_A,
	SIM_BIOS_B,
	SIM_BIOS_C,
};

/* The ROM's entry points. All but the first are our own. */
#define SIM_BIOS_RESET			 0xbfc00000u
#define SIM_BIOS_EXCEPTION		 0xbfc00400u
#define SIM_BIOS_AFTER_EXEC		 0xbfc00404u
#define SIM_BIOS_FUNCTION(table, number) (0xbfc01000u + 0x400 * (table) + 4 * (number))

struct sim_bios {
	bool installed;
	bool ram_written; /* since the kernel was last found intact */

	/* There is room for one interrupted context, so exceptions do not nest. */
	bool has_context;
	struct sim_registers context;
};

/* Runs the ROM at the CPU's pc. */
void sim_bios_enter(struct sim *sim);

void sim_bios_save_context(struct sim *sim);
void sim_bios_restore_context(struct sim *sim);

#endif
