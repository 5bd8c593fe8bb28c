// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How the bridge times each cycle. The carts' own firmware is known to work only at the pace of a
 * parallel port, so that is the default. The helper's CRCs and calibration allow for shortcuts.
 */
#include "daemon/port/usb/usb.h"

/* Where the helper answers each edge, that is the pace. This only lets the lines settle. */
#define SETTLE_NS 300

/* After a nibble has been read, the helper is soon ready for the next edge. */
#define NEXT_EDGE_NS 500

/* A shorter Tx is over before the word of its beginning has reached the PC. */
#define MIN_ANNOUNCED_BYTES 32

static const struct bridge_pace like_a_port = { USB_ACCESS_NS, USB_ACCESS_NS, 0, 0 };

static const struct bridge_pace paces[] = {
	[XPLORER_CYCLE_RX] = { USB_ACCESS_NS, USB_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_RX_FAST] = { USB_ACCESS_NS, USB_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_RX_FASTER] = { USB_ACCESS_NS, USB_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_CLOCKED_TX] = { SETTLE_NS, SETTLE_NS, 0, 0 },
	[XPLORER_CYCLE_CLOCKED_RX] = { SETTLE_NS, SETTLE_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_STREAM_RX] = { NEXT_EDGE_NS, USB_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
	[XPLORER_CYCLE_KEYED_TX] = { USB_ACCESS_NS, USB_ACCESS_NS, XPLORER_KEYED_BYTES,
				     BRIDGE_PACE_QUEUED },
	[XPLORER_CYCLE_BURST_RX] = { USB_ACCESS_NS, USB_ACCESS_NS, 0, BRIDGE_PACE_EARLY_INPUT },
};

struct bridge_pace usb_pace_of(const struct xplorer_cycle *cycle)
{
	struct bridge_pace pace = like_a_port;

	if (cycle->type < ARRAY_SIZE(paces) && paces[cycle->type].write_ns)
		pace = paces[cycle->type];
	if (cycle->type == XPLORER_CYCLE_TX && cycle->len >= MIN_ANNOUNCED_BYTES)
		pace.flags |= BRIDGE_PACE_ANNOUNCED;
	return pace;
}
