// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC's half of a diagnosis: from the USB bus to the bridge's firmware. */
#include "daemon/port/usb/usb.h"

#include <string.h>

#define TRIPS 8

/* A full-speed device gets its turn every millisecond. */
#define SLOW_TRIP_NS (4 * NS_PER_MS)

static bool check_access(struct port *port, struct findings *findings)
{
	const struct usb_port *usb = port->state;
	struct fault fault;
	const int err = port_open(port, &fault);

	if (err && !port->error)
		return found_fault(findings, "device", fault.next, "%s", fault.what);
	found_ok(findings, "device", "the bridge usb:%s, at %s", usb->bridge.serial,
		 usb->bridge.node);

	if (err == XPLORER_ERR_PERMISSION)
		return found_fault(findings, "permission", fault.next, "%s", fault.what);
	found_ok(findings, "permission", "the daemon may use it");

	if (port->error == -EBUSY)
		return found_fault(findings, "rival", fault.next, "%s", fault.what);
	found_ok(findings, "rival", "no other daemon holds the bridge");

	if (err)
		return found_fault(findings, "bridge", fault.next, "%s", fault.what);
	if (port->lacking_cycles & wire_cycle_types())
		return found_note(findings, "bridge", USB_FIRMWARE_HINT,
				  "its firmware lacks the daemon's fastest cycles");
	if (strcmp(usb->link.greeting.release, XPLORER_VERSION) != 0)
		return found_note(findings, "bridge", USB_FIRMWARE_HINT,
				  "its firmware is %s, and the daemon " XPLORER_VERSION,
				  usb->link.greeting.release);
	return found_ok(findings, "bridge", "firmware %s, version %u of the link",
			usb->link.greeting.release, usb->link.greeting.link_version);
}

/* The fastest trip counts, since the PC may be busy during any of them. */
static bool check_round_trip(struct port *port, struct findings *findings)
{
	uint64_t fastest_ns = UINT64_MAX;
	struct fault fault;

	for (int trip = 0; trip < TRIPS; trip++) {
		struct xplorer_cycle look = cycle_wait(0, 0, 0);
		const uint64_t start_ns = port_now_ns(port);

		if (port_run(port, &look, 1, &fault))
			return found_fault(findings, "usb", "Try another USB cable, and no hub.",
					   "%s", fault.what);
		if (trip)
			fastest_ns = MIN(fastest_ns, port_now_ns(port) - start_ns);
	}

	if (fastest_ns > SLOW_TRIP_NS)
		return found_note(findings, "usb", "Try another socket, and no hub.",
				  "a round trip takes %.1f ms, which slows every command",
				  (double)fastest_ns / NS_PER_MS);
	return found_ok(findings, "usb", "a round trip takes %.1f ms",
			(double)fastest_ns / NS_PER_MS);
}

bool usb_diagnose(struct port *port, struct findings *findings)
{
	return check_access(port, findings) && check_round_trip(port, findings);
}
