// SPDX-License-Identifier: GPL-2.0-or-later
/* Pushed reads, on a simulated port that is fast enough to follow them by wire/ alone. */
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"
#include "daemon/port/sim.h"

#define FAST_PORT "access_ns=10"

/* Like the bridge, it is that fast in a long CLOCKED_RX alone. */
#define MIN_FOLLOWED_BYTES 32
#define SLOW_ACCESS_NS	   965

static uint8_t data[KIB(96)];

static void pace(struct wire *w)
{
	if (!w->cycle || w->cycle->type != XPLORER_CYCLE_CLOCKED_RX ||
	    w->cycle->len < MIN_FOLLOWED_BYTES)
		w->pins->sleep(w, SLOW_ACCESS_NS);
}

static void write_data(struct wire *w, uint8_t value)
{
	pace(w);
	sim_ops.pins.write_data(w, value);
}

static uint8_t read_status(struct wire *w)
{
	pace(w);
	return sim_ops.pins.read_status(w);
}

static const struct push *open_with_data(struct scene *s, const char *spec)
{
	static struct wire_pins pins;

	scene_open(s, FAST_PORT ",%s", spec);
	pins = sim_ops.pins;
	pins.write_data = write_data;
	pins.read_status = read_status;
	s->rig.port->wire.pins = &pins;
	s->rig.port->follows_clock = true;
	fill_random(data, sizeof(data), 1);
	scene_plant(s, FREE_RAM, data, sizeof(data));
	return &s->rig.cart->helper->push;
}

static uint64_t time_read(struct scene *s, uint32_t len)
{
	const uint64_t start_ns = sim_now_ns(s->rig.sim);

	scene_read(s, &s->client, FREE_RAM, len);
	return sim_now_ns(s->rig.sim) - start_ns;
}

TEST(a_byte_takes_under_1300_ns_and_no_retry)
{
	struct scene s;
	const struct push *push = open_with_data(&s, "state=game");
	uint64_t short_ns, long_ns;

	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));
	time_read(&s, KIB(32));
	short_ns = time_read(&s, KIB(32));
	long_ns = time_read(&s, KIB(96));

	assert_true(push->calibrated);
	assert_int_equal(s.rig.cart->retries, 0);
	assert_in_range((long_ns - short_ns) / KIB(64), 1100, 1300);
	scene_close(&s);
}

TEST(odd_ranges_and_the_borrowed_ram_read_right)
{
	struct scene s;

	open_with_data(&s, "state=game");
	scene_read(&s, &s.client, FREE_RAM + 1, 20002);
	scene_read(&s, &s.client, FREE_RAM, KIB(16) + 301);
	scene_read(&s, &s.client, ROUTINE_BASE + 2, KIB(16));
	scene_read(&s, &s.client, HELPER_AREA - KIB(16), KIB(24));
	scene_check(&s);
	scene_close(&s);
}

TEST(lines_that_settle_apart_lower_the_pace)
{
	struct scene s;
	const struct push *push = open_with_data(&s, "state=game,skew_ns=90");

	time_read(&s, KIB(32));
	assert_true(push->calibrated);
	assert_in_range(push->delay, 1, 4);

	/* The firmware's own cycles are retried on such lines. A pushed block would have shrunk. */
	assert_int_equal(s.rig.cart->helper->reading.block, KIB(32));
	scene_check(&s);
	scene_close(&s);
}

TEST(stalls_and_noise_cost_retries_and_no_byte)
{
	static const char *const faults[] = { "stall=0.000005,stall_ns=700",
					      "stall=0.00002,stall_ns=30000", "noise=0.0002" };
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		const struct push *push = open_with_data(&s, "state=game");

		time_read(&s, KIB(16));
		assert_true(push->calibrated);
		rig_faults(&s.rig, faults[i]);
		time_read(&s, KIB(32));
		assert_true(s.rig.cart->retries > 0);
		scene_check(&s);
		scene_close(&s);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_byte_takes_under_1300_ns_and_no_retry),
		cmocka_unit_test(odd_ranges_and_the_borrowed_ram_read_right),
		cmocka_unit_test(lines_that_settle_apart_lower_the_pace),
		cmocka_unit_test(stalls_and_noise_cost_retries_and_no_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
