// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How fast the bridge runs each cycle. The carts' own firmware is known to work only at the pace of
 * a parallel port, so that is the default. The helper's cycles go faster: its CRCs and its
 * calibration find out how much longer they must pause.
 */
#include "daemon/port/usb/usb.h"

#define PORT_ACCESS_NS 1000

/* The helper's answer is itself the pace. This only lets the lines settle. */
#define ACKNOWLEDGED_NS 300

static const struct bridge_pace like_a_port = { PORT_ACCESS_NS, PORT_ACCESS_NS, 0, 0 };

static const struct bridge_pace paces[] = {
	[XPLORER_CYCLE_RX] = { PORT_ACCESS_NS, PORT_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_RX_FAST] = { PORT_ACCESS_NS, PORT_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_RX_FASTER] = { PORT_ACCESS_NS, PORT_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_CLOCKED_TX] = { ACKNOWLEDGED_NS, ACKNOWLEDGED_NS, 0, 0 },
	[XPLORER_CYCLE_CLOCKED_RX] = { ACKNOWLEDGED_NS, ACKNOWLEDGED_NS, 0,
				       BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_STREAM_TX] = { 880, PORT_ACCESS_NS, XPLORER_GROUP_BYTES,
				      BRIDGE_PACE_QUEUED },
	[XPLORER_CYCLE_STREAM_RX] = { 500, PORT_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
};

struct bridge_pace usb_pace_of(const struct xplorer_cycle *cycle)
{
	if (cycle->type < ARRAY_SIZE(paces) && paces[cycle->type].write_ns)
		return paces[cycle->type];
	return like_a_port;
}
