/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Carrying out a cheat's codes, on whatever memory the caller has. */
#ifndef FORMATS_CHEAT_RUN_H
#define FORMATS_CHEAT_RUN_H

#include "formats/cheat/code.h"

/* Each function returns 0, or a negative value that ends the run and is its result. */
struct cheat_memory {
	int (*read)(struct cheat_memory *memory, uint32_t address, uint8_t *buf, uint32_t len);
	int (*write)(struct cheat_memory *memory, uint32_t address, const uint8_t *buf,
		     uint32_t len);
	/* Treat every condition as true, to find all that a run can touch. */
	bool dry_run;
	/* For slow motion. NULL if time does not matter. */
	int (*delay)(struct cheat_memory *memory, uint32_t ms);
	/* The CHEAT_REGISTERS that all cheats share. With NULL each run has its own. */
	uint32_t *registers;
	/* The cheat has run before, so the codes for its first frame are left out. */
	bool repeated;
};

/* Returns 0, or -EINVAL with @error if the cheat can run neither in an Xplorer nor from a PC. */
int codes_check_runnable(const struct codes *codes, struct format_error *error);

/* Runs them once. Writes that follow each other in memory are joined. */
int codes_run(const struct codes *codes, struct cheat_memory *memory);

/* Puts back what the codes restore when their cheat goes off, whatever conditions guard them. */
int codes_restore(const struct codes *codes, struct cheat_memory *memory);

#endif
