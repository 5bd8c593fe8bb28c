// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/undo-log.h"

#include <stdatomic.h>

#include "sim/machine.h"

void sim_journal_begin(struct sim *sim)
{
	sim->has_journal = true;
	sim->store.journal.count = 0;
}

void sim_journal_note(struct sim *sim, const uint8_t *byte)
{
	struct sim_journal *const journal = &sim->store.journal;
	const uint32_t offset = (byte - (uint8_t *)sim) & ~3u;

	if (journal->count == SIM_JOURNAL_SIZE)
		return;
	journal->entries[journal->count].offset = offset;
	journal->entries[journal->count].word = sim_bytes_get((uint8_t *)sim + offset, 4);

	/* A kill must find the entry whole, and counted before the store. */
	atomic_signal_fence(memory_order_seq_cst);
	journal->count++;
	atomic_signal_fence(memory_order_seq_cst);
}

void sim_journal_undo(struct sim *sim)
{
	const struct sim_journal *const journal = &sim->store.journal;

	for (uint32_t i = journal->count; i--;)
		sim_bytes_put((uint8_t *)sim + journal->entries[i].offset, 4,
			      journal->entries[i].word);
}
