// SPDX-License-Identifier: GPL-2.0-or-later
/* What a byte costs in each cycle, on the simulator, when the console answers at once. */
#include "tests/support/rig.h"

#define SIZE KIB(64)

static const struct row {
	const char *name;
	bool writes;
	uint32_t flags;
	const char *target;
} rows[] = {
	{ "Tx", true, 0, "5.1" },
	{ "Rx", false, XPLORER_READ_RX, "" },
	{ "RxFast", false, 0, "6.1" },
	{ "RxFaster", false, XPLORER_READ_RX_FASTER, "" },
};

static void measure(const struct row *row)
{
	static uint8_t bytes[SIZE];
	struct sim_counters before, after;
	double us;
	struct rig rig;

	/* The freeze and RxFaster's calibration are paid once, before the count begins. */
	rig_open(&rig, "state=menu");
	fill_random(bytes, SIZE, 1);
	sim_write_ram(rig.sim, FREE_RAM, bytes, SIZE);
	assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
	assert_done(&rig, rig_read(&rig, FREE_RAM, bytes, 2, row->flags));

	before = sim_get_counters(rig.sim);
	assert_done(&rig, row->writes ? rig_write(&rig, FREE_RAM, bytes, SIZE)
				      : rig_read(&rig, FREE_RAM, bytes, SIZE, row->flags));
	after = sim_get_counters(rig.sim);

	us = (after.modelled_ns - before.modelled_ns) / 1000.0 / SIZE;
	printf("%-10s %10.3f %8s %14.3f %16.0f\n", row->name,
	       (double)(after.accesses - before.accesses) / SIZE, row->target, us, 1e6 / 1024 / us);
	rig_close(&rig);
}

int main(void)
{
	unsigned int i;

	puts("Stock cycles, for each byte of 64 KB, headers and checksums included");
	printf("%-10s %10s %8s %14s %16s\n", "cycle", "accesses", "target", "modelled us",
	       "modelled KB/s");
	for (i = 0; i < ARRAY_SIZE(rows); i++)
		measure(&rows[i]);
	return 0;
}
