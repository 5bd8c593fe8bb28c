// SPDX-License-Identifier: GPL-2.0-or-later
/* What it costs to wait for a console that is silent. */
#include "tests/support/rig.h"

#include "daemon/port/sim.h"

static unsigned int wakeups;

static int count_sleep(struct wire *w, uint32_t ns)
{
	wakeups += ns >= WIRE_SHORT_NS;
	return sim_ops.pins.sleep(w, ns);
}

/* The longest sleep is 25 ms, so the wait alone has 40 a second. */
TEST(a_wait_for_a_silent_console_wakes_the_pc_at_most_70_times_a_second)
{
	struct wire_pins pins = sim_ops.pins;
	struct rig rig;

	rig_open(&rig, "state=game,switch=off");
	pins.sleep = count_sleep;
	rig.port->wire.pins = &pins;
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);

	wakeups = 0;
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
	figure("a silent console: %u wake-ups a second", wakeups * 1000 / CART_TIMEOUT_MS);
	assert_in_range(wakeups * 1000 / CART_TIMEOUT_MS, 40, 70);
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			a_wait_for_a_silent_console_wakes_the_pc_at_most_70_times_a_second),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
