/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the CPU's stores have overwritten, so that memory can go back with the registers. */
#ifndef SIM_CPU_UNDO_LOG_H
#define SIM_CPU_UNDO_LOG_H

#include <stdint.h>

#include "sim/base/clock.h"

struct sim;

/* The log holds the stores of this much time, even at one store a cycle. */
#define SIM_UNDO_LOG_NS	  SIM_MS
#define SIM_UNDO_LOG_SIZE 0x9000u

struct sim_undo_log {
	uint32_t count;
	struct {
		uint32_t offset; /* in struct sim */
		uint32_t word;
	} entries[SIM_UNDO_LOG_SIZE];
};

/* Keeps the log from now on, and empties it. */
void sim_undo_log_begin(struct sim *sim);

/* The word of the storage that holds @byte is about to change. */
void sim_undo_log_record(struct sim *sim, const uint8_t *byte);

void sim_undo_log_roll_back(struct sim *sim);

#endif
