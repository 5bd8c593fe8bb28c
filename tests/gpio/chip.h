/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A GPIO chip that is wired to the simulator. It is linked in place of daemon/port/gpio/lines.c. */
#ifndef TESTS_GPIO_CHIP_H
#define TESTS_GPIO_CHIP_H

#include "tests/support/rig.h"

/* How one call changes several outputs. The inputs are always read one by one. */
enum chip_order {
	CHIP_RISE_THEN_FALL,
	CHIP_FALL_THEN_RISE,
	CHIP_LINE_BY_LINE, /* by their offsets, as on a Raspberry Pi */
	CHIP_ORDERS
};

struct chip {
	enum chip_order order;
	uint32_t call_ns; /* from one call to the next, beside the time for its lines */
	bool lacks_events;

	bool watching;
	unsigned int wakeups; /* by an event */
};

extern struct chip chip;

/* As rig_open(), on the port gpio:0 with @keys. Close it with chip_rig_close(). */
void chip_rig_open(struct rig *rig, const char *keys, const char *sim_spec);
void chip_rig_close(struct rig *rig);

#endif
