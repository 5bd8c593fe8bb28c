/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A Raspberry Pi Pico that runs whole batches. See bridge/ and docs/reference/bridge.md. */
#ifndef DAEMON_PORT_USB_USB_H
#define DAEMON_PORT_USB_USB_H

#include "bridge/messages.h"
#include "daemon/port/backend.h"

#include <limits.h>

/* An access of the bridge's: about as long as a parallel port's, and as the helper needs. */
#define USB_ACCESS_NS 975

#define USB_SERIAL_SIZE 64
#define USB_MAX_BRIDGES 8

#define USB_FIRMWARE_HINT                                                                         \
	"Plug the Pico in with BOOTSEL held, and copy build/xplorer-bridge.uf2 of `make bridge` " \
	"to the drive that appears."

struct usb_bridge {
	char serial[USB_SERIAL_SIZE];
	char node[PATH_MAX]; /* its serial port, or empty if no driver has taken it */
};

/* What is plugged in. */
struct usb_survey {
	struct usb_bridge bridges[USB_MAX_BRIDGES];
	unsigned int count;
	bool pico_in_boot_mode;
};

/* What a running batch has last said. */
struct usb_report {
	uint32_t number;
	uint32_t complete; /* of its cycles */
};

/* An open serial port with a bridge behind it. */
struct usb_link {
	int fd;
	int silence_ms; /* the bridge is given up after so long */
	struct frame_reader reader;
	uint8_t received[4096];
	const uint8_t *unread, *received_end;
	uint8_t *outgoing; /* frames that wait to be written */
	size_t outgoing_len, outgoing_sent, outgoing_room;

	struct bridge_greeting greeting;
	uint32_t batch_number; /* of the latest batch */

	/* These two outlast the serial port. */
	uint64_t clock_ns;
	struct usb_report report;

	/* The bridge's latest batch when the link was opened, or number 0 if it had had none. */
	uint32_t inherited_number;
	struct bridge_result inherited;
};

struct usb_port {
	char wanted[USB_SERIAL_SIZE]; /* a serial number, or empty for the only bridge */
	struct usb_bridge bridge;
	struct usb_link link;
};

/* find.c */
void usb_survey(struct usb_survey *survey);
int usb_find(const char *wanted, struct usb_bridge *bridge, struct fault *fault);

/* link.c. These return 0 or minus an errno. */
void usb_link_init(struct usb_link *link, int fd);
void usb_link_close(struct usb_link *link);
int usb_link_queue(struct usb_link *link, enum bridge_message type, uint32_t tag,
		   const void *payload, size_t len);
/* Writes what is queued while it waits for a frame. Damage is -EBADMSG, and silence -ETIME. */
int usb_link_receive(struct usb_link *link, const struct frame **frame);
/* Hands all that is queued to the kernel. */
int usb_link_flush(struct usb_link *link);
/* Gets in step with the bridge, whatever it was doing. Another version is -EPROTONOSUPPORT. */
int usb_link_greet(struct usb_link *link);
/* Stops any batch, and gets the latest one's number and result. */
int usb_link_cancel(struct usb_link *link, uint32_t *number, struct bridge_result *result);
int usb_link_parse_result(const struct frame *frame, struct bridge_result *result);

/* batch.c: port_ops.submit, collect, run and recall. */
int usb_link_submit(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count,
		    bool queued);
int usb_link_collect(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count);
int usb_link_run(struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count);
void usb_link_recall(const struct usb_link *link, struct xplorer_cycle *cycles, uint32_t count);

/* pace.c */
struct bridge_pace usb_pace_of(const struct xplorer_cycle *cycle);

/* diagnose.c */
bool usb_diagnose(struct port *port, struct findings *findings);

#endif
