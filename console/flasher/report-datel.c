// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the flasher knows of a Datel cart. It has no banks to keep open. */
#include "console/datel-port.h"
#include "console/flasher/inside.h"

void flasher_report(struct flasher *flasher)
{
	uint32_t question;

	if (!(*datel_strobe & 1))
		return;

	question = datel_in;
	if (question == DATEL_ASK_LOW) {
		datel_out = flasher->steps_noted & 0x7f;
	} else if (question == DATEL_ASK_HIGH) {
		datel_out = flasher->steps_noted >> 7;
	} else {
		flasher->steps_noted = flasher->steps_done;
		datel_out = DATEL_STATE_BURNING;
	}
}

void flasher_bind(bool bound)
{
	datel_state = bound ? DATEL_STATE_BOUND : DATEL_STATE_IDLE;
}
