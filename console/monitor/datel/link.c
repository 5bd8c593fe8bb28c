// SPDX-License-Identifier: GPL-2.0-or-later
/* In place of console/monitor/link.c on a Datel cart. See console/resident/link-datel.h. */
#include "console/monitor/inside.h"
#include "console/resident/serve-datel.h"

void monitor_serve(uint8_t state __attribute__((unused)))
{
	const enum datel_link_outcome outcome = datel_link_serve();

	if (outcome == DATEL_LINK_FROZEN || outcome == DATEL_LINK_THAWED)
		box.frozen = outcome == DATEL_LINK_FROZEN;
	else if (outcome == DATEL_LINK_WRITTEN || outcome == DATEL_LINK_DAMAGED)
		box.damaged = outcome == DATEL_LINK_DAMAGED;
}
