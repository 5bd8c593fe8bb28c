// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the flasher knows of a Datel cart. */
#include "console/datel-port.h"
#include "console/flasher/inside.h"

void flasher_report(struct flasher *flasher)
{
	uint32_t question;

	flash_open(&flasher->bank->window);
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
	if (bound)
		datel_state = DATEL_STATE_BOUND;
	else if (datel_is_par3)
		datel_state = DATEL_STATE_PAR3;
	else
		datel_state = DATEL_STATE_IDLE;
}
