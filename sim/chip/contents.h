/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the flash holds, the file behind it, and the record of its changes. */
#ifndef SIM_CHIP_CONTENTS_H
#define SIM_CHIP_CONTENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/inspect.h"

#define SIM_ERASED 0xff

struct sim_contents {
	uint32_t size;
	bool stored; /* if not, each byte of the stand-in firmware is computed when it is read */
	bool changed_in_game;
	bool bootable;
	uint32_t unsaved_start, unsaved_end;
	uint32_t lowest_change; /* whoever wants to know sets it to UINT32_MAX first */
	uint64_t unbootable_since_ns, unbootable_ns;
	uint64_t log_count;
	uint64_t first_change_ns, last_change_ns;
};

/* Loads the spec's file. Returns 0, or -1 with the reason in @why. */
int sim_contents_init(struct sim *sim, uint32_t size, char *why, size_t why_size);

/* By its place in the console's order, which the files and the key "worn" have too. */
uint8_t sim_contents_cell(const struct sim *sim, uint32_t cell);

/* From here on an @offset counts through the first chip, and then through the second. */
uint8_t sim_contents_byte(const struct sim *sim, uint32_t offset);

/* A program or an erase begins. */
void sim_contents_log(struct sim *sim, const struct sim_flash_write *write);

/* Without @bytes the cells are erased. Returns false if a worn cell kept another value. */
bool sim_contents_set(struct sim *sim, uint32_t offset, const uint8_t *bytes, uint32_t size,
		      uint64_t at_ns);

/* Leaves the cells undefined: neither the old content nor the new. */
void sim_contents_corrupt(struct sim *sim, uint32_t offset, uint32_t size, uint64_t at_ns);

/* Brings the file up to date. Byte programs reach it only here, or once they span 256 bytes. */
void sim_contents_save(struct sim *sim);

#endif
