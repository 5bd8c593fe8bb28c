/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the daemon and the bridge say to each other over a CDC serial port, each message in one
 * frame of frame.h.
 *
 * The daemon opens with padding and HELLO. Then it sends a BATCH and its OUTPUT, and gets its INPUT
 * and a RESULT. After a damaged frame the bridge stops, repeats its RESULT, and waits for HELLO.
 *
 *  - Each end sends padding before it greets or cancels, so getting in step needs no timer.
 *  - No byte reaches a pin before its frame's CRC is checked.
 *  - A command of the cart's firmware begins only when all its bytes have arrived. The helper's
 *    streams begin at once, and what is read goes back while the batch runs.
 *  - A NEXT_BATCH may follow the last OUTPUT at once. The bridge reads no further until the batch
 *    before has its RESULT, and meanwhile USB fills the serial port's buffer.
 *  - The RESULT has each cycle's progress, after a failure too. The bridge keeps it until the next
 *    batch, for a daemon that takes over from a killed one.
 *  - A running batch speaks every 50 ms. After 5 s of silence the daemon cancels it.
 */
#ifndef BRIDGE_MESSAGES_H
#define BRIDGE_MESSAGES_H

#include "bridge/frame.h"
#include "kmod/uapi/xplorer.h"

/* Both ends must have the same. HELLO and the start of GREETING never change. */
#define BRIDGE_LINK_VERSION 2

/* Raspberry Pi's numbers for a Pico's serial port. So it takes the product's name to tell ours. */
#define BRIDGE_USB_VENDOR  0x2e8a
#define BRIDGE_USB_PRODUCT 0x000a
#define BRIDGE_USB_NAME	   "xplorer bridge"

/* The bytes in a frame. A longer one wastes less of USB, and delays its first byte more. */
#define BRIDGE_OUTPUT_SIZE (1024 - FRAME_OVERHEAD)
#define BRIDGE_INPUT_SIZE  (512 - FRAME_OVERHEAD)

/* The directions share no type, since a serial port echoes until it is set up. */
enum bridge_message {
	BRIDGE_HELLO = 0x01,	  /* drops any batch. Tag: a number that the GREETING repeats */
	BRIDGE_BATCH = 0x02,	  /* an array of struct bridge_cycle. Tag: its number, not 0 */
	BRIDGE_OUTPUT = 0x03,	  /* of the buffers that are read, end to end. Tag: the offset */
	BRIDGE_CANCEL = 0x04,	  /* stops the batch, and asks for its RESULT after padding */
	BRIDGE_NEXT_BATCH = 0x05, /* a BATCH that is skipped unless the one before is DONE */

	BRIDGE_GREETING = 0x81, /* struct bridge_greeting, after padding */
	BRIDGE_RESULT = 0x82,	/* struct bridge_result. Tag: the number of the latest batch */
	BRIDGE_INPUT = 0x83,	/* of the buffers that are filled, end to end. Tag: the offset */
	BRIDGE_BUSY = 0x84,	/* the batch still runs. A word: how many cycles are complete */
};

struct bridge_greeting {
	uint32_t link_version;
	uint32_t cycle_types; /* as wire_cycle_types() */
	uint32_t capacity;    /* for the output and the input of a batch together */
	char release[20];
};

/* The PIO makes the cycle's writes to the data lines, so it keeps going while USB is served. */
#define BRIDGE_PACE_QUEUED 0x1
/* The first "done" bytes of the cycle's buffer are final, and may be sent while it runs. */
#define BRIDGE_PACE_EARLY_INPUT 0x2
/* A BUSY is sent as the cycle begins. An unplugged bridge forgets, and then the daemon has that. */
#define BRIDGE_PACE_ANNOUNCED 0x4

/* How the bridge times a cycle. */
struct bridge_pace {
	uint16_t write_ns; /* the least time from any access to a write, pauses aside */
	uint16_t read_ns;  /* the same to a read */
	/* Unless 0, the cycle runs while its output arrives. It reads so far beyond "done". */
	uint16_t lookahead;
	uint16_t flags; /* BRIDGE_PACE_* */
};

/* As struct xplorer_cycle. */
struct bridge_cycle {
	uint16_t type;
	uint16_t flags;
	uint32_t len;
	uint32_t arg;
	uint32_t timeout_us;
	struct bridge_pace pace;
};

enum bridge_status {
	BRIDGE_DONE,
	BRIDGE_TIMED_OUT,
	BRIDGE_CANCELLED,
	BRIDGE_DAMAGED, /* a frame was */
	BRIDGE_REFUSED, /* malformed or too large; no pin has moved */
	BRIDGE_FAILED,	/* a cycle, for any other reason */
	BRIDGE_SKIPPED,
};

struct bridge_progress {
	uint32_t done;
	uint16_t stage;
	uint16_t result;
};

struct bridge_result {
	uint16_t status;  /* enum bridge_status */
	uint16_t count;	  /* of the cycles that were reached; the payload ends after them */
	uint32_t idle_us; /* from the end of the batch before to this one's arrival */
	uint64_t busy_us; /* from then to its end */
	struct bridge_progress cycles[XPLORER_MAX_CYCLES];
};

#define BRIDGE_RESULT_SIZE(count) \
	(offsetof(struct bridge_result, cycles) + (count) * sizeof(struct bridge_progress))

_Static_assert(XPLORER_MAX_CYCLES * sizeof(struct bridge_cycle) <= FRAME_MAX_PAYLOAD,
	       "a batch is one frame");

#endif
