// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the flasher knows of the Xplorer: its data lines, and the latch's low bits. */
#include "console/flasher/inside.h"

void flasher_report(struct flasher *flasher)
{
	const uint32_t question = ((volatile uint8_t *)CART_PORTS)[CART_DATA];
	const uint32_t bit = question - FLASHER_ASK_BIT;
	bool yes = question == FLASHER_ASK;

	if (yes)
		flasher->steps_noted = flasher->steps_done;
	else if (bit < FLASHER_BITS)
		yes = flasher->steps_noted >> bit & 1;
	flash_open(&flasher->bank->window, yes ? FLASHER_YES : FLASHER_NO);
}

void flasher_bind(bool bound)
{
	*(volatile uint32_t *)LOADER_BOUND = bound;
}
