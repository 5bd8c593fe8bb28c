// SPDX-License-Identifier: GPL-2.0-or-later
/* The parking stub's loop. See console/park/protocol.h. */
#include "console/monitor/inside.h"
#include "console/park/protocol.h"

_Noreturn void park_main(void);

void park_main(void)
{
	cart[CART_DATA] = 0;
	for (;;)
		if (pc_offers_command())
			monitor_serve(PARK_STATE);
}
