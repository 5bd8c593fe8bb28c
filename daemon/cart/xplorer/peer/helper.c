// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The helper, under any firmware. Any strobe of /SEL makes it leave. While it runs the firmware
 * counts as unknown, so whatever needs the firmware begins with link_stop_helper().
 */
#include "daemon/cart/psx/psx.h"
#include "daemon/cart/xplorer/peer/peer.h"

/* A waiting helper looks at /SEL every 0.2 ms. A working one keeps /ACK low. */
#define STOP_NS 600000

/*
 * Begins the strobe of a state query, if the helper may be running, and holds it until /ACK can
 * only be the firmware's. So the firmware gets no byte but the prefix, whoever was listening.
 */
int link_stop_helper(struct link *link)
{
	uint8_t prefix = COMMAND_PREFIX;
	struct xplorer_cycle cycles[] = { cycle_data(&prefix, 1, STOP_NS / 10), cycle_select(true),
					  cycle_pause(STOP_NS) };
	int err;

	if (!*link->helper_runs)
		return 0;

	link->helper.listening = false;
	err = link_run(link, cycles, ARRAY_SIZE(cycles));
	link->prefix_offered = !err;
	*link->helper_runs = err != 0;
	return err;
}

int link_regain(struct cart *cart)
{
	return link_identify(to_link(cart));
}

/* For whatever lets other code run on the console, or reads it behind the driver's back. */
int link_restore_ram(struct link *link)
{
	int ret;

	do
		ret = helper_restore_ram(&link->helper);
	while (ret == CART_AGAIN);
	return ret;
}

bool link_helper_can(enum cart_access access, uint32_t address, uint32_t flags)
{
	return access == CART_LOAD || (psx_is_memory(address) && !(flags & STOCK_CYCLES));
}
