// SPDX-License-Identifier: GPL-2.0-or-later
/* Giving the BIOS its hooks back. The loader calls this when the overlay is gone already. */
#include "console/monitor/inside.h"

static void restore(uint32_t *vector, const uint32_t *old, uint32_t words)
{
	while (words--)
		vector[words] = old[words];
}

/* What the program has replaced since stays. The caller flushes the cache. */
void monitor_unhook(void)
{
	for (const struct monitor_hook *hook = box.hooks; hook < box.hooks + MONITOR_HOOKS; hook++)
		if (word_at(hook->address) == hook->ours)
			word_at(hook->address) = hook->old;

	if (GENERAL_VECTOR[0] == JUMP_TO(monitor_exception) ||
	    GENERAL_VECTOR[0] == JUMP_TO(monitor_sample))
		restore(GENERAL_VECTOR, box.old_vector, 2);
	if (DEBUG_VECTOR[0] == JUMP_TO(monitor_trap))
		restore(DEBUG_VECTOR, box.old_debug_vector, 2);
}
