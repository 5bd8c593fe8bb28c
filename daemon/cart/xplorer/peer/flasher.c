// SPDX-License-Identifier: GPL-2.0-or-later
/* Recognising console/flasher/flasher.c at work, when nothing else can answer. */
#include "console/flasher/protocol.h"
#include "daemon/cart/xplorer/peer/peer.h"

/* Only the data lines move, and only if the status lines are as the flasher leaves them. */
int flasher_probe(struct link *link, bool *found, uint32_t *steps_done)
{
	uint8_t asked[3 + FLASHER_BITS + 1] = { FLASHER_ASK, 0, FLASHER_ASK }, lines;
	uint8_t *const bits = asked + 3;
	int err;

	*found = false;
	err = link_look(link, &lines);
	if (err || (lines != FLASHER_NO && lines != FLASHER_YES))
		return err;

	for (unsigned int bit = 0; bit < FLASHER_BITS; bit++)
		bits[bit] = FLASHER_ASK_BIT + bit;
	err = link_run_one(link, cycle_data(asked, sizeof(asked), FLASHER_REPORT_US * 1000));
	if (err)
		return err;

	*found = asked[0] == FLASHER_YES && asked[1] == FLASHER_NO && asked[2] == FLASHER_YES;
	if (!*found || !steps_done)
		return 0;

	*steps_done = 0;
	for (unsigned int bit = 0; bit < FLASHER_BITS; bit++)
		if (bits[bit] == FLASHER_YES)
			*steps_done |= 1U << bit;
	return 0;
}
