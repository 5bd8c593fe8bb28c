/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The latest batch: its cycles, its bytes, and how far both have come. */
#ifndef BRIDGE_FIRMWARE_BATCH_H
#define BRIDGE_FIRMWARE_BATCH_H

#include "bridge/messages.h"
#include "wire/wire.h"

#define BATCH_CAPACITY (160 * 1024)

/* Where a cycle's buffer lies in the batch's output and input. Either length may be 0. */
struct batch_step {
	struct bridge_pace pace;
	uint32_t output_at, output_len;
	uint32_t input_at, input_len;
};

struct batch {
	uint32_t number;
	bool active;		   /* from its arrival to its end */
	enum bridge_status status; /* anything but BRIDGE_DONE stops it */
	uint64_t idle_us, began_us, ended_us;

	uint32_t count;
	uint32_t complete; /* of those cycles */
	bool announcing;   /* a BRIDGE_BUSY is due at once */
	struct xplorer_cycle cycles[XPLORER_MAX_CYCLES];
	struct batch_step steps[XPLORER_MAX_CYCLES];
	uint8_t *buffers[XPLORER_MAX_CYCLES];

	uint8_t *output, *input;
	uint32_t output_len, output_arrived;
	uint32_t output_to_start; /* so much must have arrived before the first pin moves */
	uint32_t input_len, input_final, input_sent;
};

/* Makes a BRIDGE_BATCH or NEXT_BATCH the latest. One that is malformed is stopped at once. */
void batch_load(struct batch *batch, const struct frame *frame);

/* Takes a BRIDGE_OUTPUT. Returns false unless it holds the bytes that come next. */
bool batch_add_output(struct batch *batch, const struct frame *frame);

/* Makes an active batch end at its next byte. The first reason counts. */
void batch_stop(struct batch *batch, enum bridge_status why);

void batch_get_result(const struct batch *batch, struct bridge_result *result);

#endif
