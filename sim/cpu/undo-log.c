// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/undo-log.h"

#include <stdatomic.h>

#include "sim/machine.h"

void sim_undo_log_begin(struct sim *sim)
{
	sim->has_undo_log = true;
	sim->store.undo_log.count = 0;
}

void sim_undo_log_record(struct sim *sim, const uint8_t *byte)
{
	struct sim_undo_log *const undo_log = &sim->store.undo_log;
	const uint32_t offset = (byte - (uint8_t *)sim) & ~3u;

	if (undo_log->count == SIM_UNDO_LOG_SIZE)
		return;
	undo_log->entries[undo_log->count].offset = offset;
	undo_log->entries[undo_log->count].word = sim_bytes_get((uint8_t *)sim + offset, 4);

	/* A kill must find the entry whole, and counted before the store. */
	atomic_signal_fence(memory_order_seq_cst);
	undo_log->count++;
	atomic_signal_fence(memory_order_seq_cst);
}

void sim_undo_log_roll_back(struct sim *sim)
{
	const struct sim_undo_log *const undo_log = &sim->store.undo_log;

	for (uint32_t i = undo_log->count; i--;)
		sim_bytes_put((uint8_t *)sim + undo_log->entries[i].offset, 4,
			      undo_log->entries[i].word);
}
