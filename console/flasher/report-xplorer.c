// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the flasher knows of the Xplorer: its data lines, and the latch's low bits. */
#include "console/flasher/inside.h"

#define LATCH_TO_PC (LATCH_SLCT | LATCH_PE | LATCH_BUSY | LATCH_ACK)

void flasher_report(struct flasher *flasher)
{
	volatile uint8_t *const cart = (volatile uint8_t *)CART_PORTS;
	const uint32_t bank = flasher->bank->window.latch & ~LATCH_TO_PC;
	const uint32_t question = cart[CART_DATA];
	const uint32_t bit = question - FLASHER_ASK_BIT;
	bool yes = question == FLASHER_ASK;

	if (yes)
		flasher->steps_noted = flasher->steps_done;
	else if (bit < FLASHER_BITS)
		yes = flasher->steps_noted >> bit & 1;

	if (yes)
		cart[CART_DATA] = bank | FLASHER_YES;
	else
		cart[CART_DATA] = bank | FLASHER_NO;
}

void flasher_bind(bool bound)
{
	*(volatile uint32_t *)LOADER_BOUND = bound;
}
