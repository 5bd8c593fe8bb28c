// SPDX-License-Identifier: GPL-2.0-or-later
/* The least firmware: it runs from the flash, and serves the monitor's commands for good. */
#include "console/monitor/inside.h"
#include "tests/mame/rom/rom.h"

#define CART_SWITCH 0

_Noreturn void firmware_main(void);

void firmware_main(void)
{
	cart[CART_DATA] = 0;
	port_at(SWITCH) = cart[CART_SWITCH] & 1;

	for (;;) {
		/* Each look at the cart costs MAME a call of its script. */
		for (volatile uint32_t i = 0; i < 100; i++)
			;
		if (pc_offers_command())
			monitor_serve(MONITOR_STATE);
	}
}
