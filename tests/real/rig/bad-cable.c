// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * MAME behind a cable with skew, stalls and noise:
 *
 *	bad-cable:ACCESS_NS,SKEW_NS,STALLS,NOISE,KEYS-OF-THE-MAME-PORT
 *
 * Each access ends in two of MAME's, which lie the skew apart. Half of the lines have their new
 * level at the first. STALLS and NOISE count in a million accesses. A stall lasts up to 20 us.
 * Noise flips one line, in the helper's unacknowledged cycles alone. One daemon has one such port.
 */
#include "daemon/port/backend.h"

#include <stdio.h>
#include <stdlib.h>

#define MILLION	     1000000
#define MAX_STALL_NS 20000

/* The lines that settle late, in the data register and in the status register. */
#define LATE_DATA	  0x5a
#define LATE_STATUS	  0xa0
#define FIRST_STATUS_LINE 0x10

extern const struct port_ops mame_ops;

static struct {
	struct port_ops ops;
	unsigned long access_ns, skew_ns, stalls, noise;
	unsigned int seed;
	uint8_t data;
} cable;

static bool happens(unsigned long in_a_million)
{
	return (unsigned long)rand_r(&cable.seed) % MILLION < in_a_million;
}

static void begin_access(struct wire *w)
{
	mame_ops.pins.sleep(w, cable.access_ns - 2 * cable.skew_ns);
	if (happens(cable.stalls))
		mame_ops.pins.sleep(w, rand_r(&cable.seed) % MAX_STALL_NS);
}

static bool is_damaged(const struct wire *w, enum xplorer_cycle_type type)
{
	return w->cycle && w->cycle->type == type && happens(cable.noise);
}

static void write_data(struct wire *w, uint8_t value)
{
	if (is_damaged(w, XPLORER_CYCLE_KEYED_TX))
		value ^= 1U << rand_r(&cable.seed) % 8;

	begin_access(w);
	mame_ops.pins.write_data(w, (cable.data & LATE_DATA) | (value & ~LATE_DATA));
	mame_ops.pins.write_data(w, value);
	cable.data = value;
}

static void write_control(struct wire *w, uint8_t value)
{
	begin_access(w);
	mame_ops.pins.sleep(w, cable.skew_ns);
	mame_ops.pins.write_control(w, value);
}

static uint8_t read_status(struct wire *w)
{
	uint8_t status;

	begin_access(w);
	status = mame_ops.pins.read_status(w) & LATE_STATUS;
	status |= mame_ops.pins.read_status(w) & ~LATE_STATUS;

	if (is_damaged(w, XPLORER_CYCLE_BURST_RX) || is_damaged(w, XPLORER_CYCLE_STREAM_RX))
		status ^= FIRST_STATUS_LINE << rand_r(&cable.seed) % 4;
	return status;
}

static int create(struct port *port, const char *args, struct fault *fault)
{
	unsigned long *const numbers[] = { &cable.access_ns, &cable.skew_ns, &cable.stalls,
					   &cable.noise };
	char keys[1024], *end;

	for (size_t i = 0; i < sizeof(numbers) / sizeof(*numbers); i++) {
		*numbers[i] = strtoul(args, &end, 10);
		if (*end != ',')
			return fail(fault, XPLORER_ERR_INVALID, "", "a bad cable has four numbers");
		args = end + 1;
	}
	if (cable.access_ns < 2 * cable.skew_ns)
		return fail(fault, XPLORER_ERR_INVALID, "", "the skew is over half of an access");

	cable.seed = cable.access_ns;
	cable.ops = mame_ops;
	cable.ops.pins.write_data = write_data;
	cable.ops.pins.write_control = write_control;
	cable.ops.pins.read_status = read_status;
	port->ops = &cable.ops;

	snprintf(keys, sizeof(keys), "%s,access_ns=%lu", args, cable.skew_ns);
	return mame_ops.create(port, keys, fault);
}

const struct port_ops bad_cable_rig_ops = {
	.kind = "mame",
	.prefix = "bad-cable",
	.usage = "",
	.create = create,
};
