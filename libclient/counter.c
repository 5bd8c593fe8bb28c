// SPDX-License-Identifier: LGPL-2.1-or-later
/* The daemon's counters, for measuring a link. */
#include "libclient/handle.h"

int xplorer_get_counter(struct xplorer *xp, enum xplorer_counter counter, uint64_t *value)
{
	struct message m = { MESSAGE_GET_COUNTER, .word = { counter } };
	const int err = xp_ask(xp, &m);

	if (!err)
		*value = (uint64_t)m.word[1] << 32 | m.word[0];
	return err;
}
