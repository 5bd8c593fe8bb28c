// SPDX-License-Identifier: LGPL-2.1-or-later
/* The daemon's counters, for measuring a link. */
#include "libclient/handle.h"

int xplorer_get_counter(struct xplorer *xp, enum xplorer_counter counter, uint64_t *value)
{
	struct message m = { MESSAGE_GET_COUNTER, .word = { [COUNTER_WHICH] = counter } };
	const int err = xp_ask(xp, &m);

	if (err)
		return err;

	*value = (uint64_t)m.word[COUNTER_REPLY_HIGH] << 32 | m.word[COUNTER_REPLY_LOW];
	return 0;
}
