// SPDX-License-Identifier: GPL-2.0-or-later
/* Which form is chosen for a port, and that each keeps its speed. */
#include "tests/support/baseline.h"
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"
#include "daemon/port/sim.h"

#define COMMON_DELAY 0x1f801020

static uint8_t data[KIB(128)];

/* The bytes that each type of cycle has been given. */
static uint64_t bytes_by[32];

static int run_and_count(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES];

	for (uint32_t i = 0; i < count; i++) {
		assert_int_equal(wire_check(&cycles[i]), 0);
		assert_true(port_has_cycle(port, cycles[i].type));
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
		bytes_by[cycles[i].type] += cycles[i].len;
	}
	return wire_run(&port->wire, cycles, buffers, count);
}

static void count_cycles(struct scene *s)
{
	static struct port_ops ops;

	ops = sim_ops;
	ops.run = run_and_count;
	s->rig.port->ops = &ops;
	memset(bytes_by, 0, sizeof(bytes_by));
}

static void round_trip(struct scene *s, uint32_t len)
{
	fill_random(data, len, len);
	scene_write(s, &s->client, FREE_RAM, data, len);
	scene_read(s, &s->client, FREE_RAM, len);
	scene_check(s);
}

TEST(keyed_writes_and_bursts_carry_the_bytes_without_a_retry_on_fast_and_slow_ports)
{
	static const char *const links[] = { "access_ns=100",  "access_ns=500",	 "access_ns=975",
					     "access_ns=1000", "access_ns=1300", "access_ns=2000",
					     "skew_ns=100" };
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
		scene_open(&s, "state=game,%s", links[i]);
		count_cycles(&s);
		round_trip(&s, 20000);

		/* Calibration adds a little. A block that was sent again would add far more. */
		assert_in_range(bytes_by[XPLORER_CYCLE_KEYED_TX], 20000, 20200);
		assert_in_range(bytes_by[XPLORER_CYCLE_BURST_RX], 20000, 21500);
		scene_close(&s);
	}
}

TEST(a_game_s_common_delay_does_not_slow_the_helper_and_comes_back)
{
	uint8_t delay[2];
	struct scene s;

	scene_open(&s, "state=game");
	round_trip(&s, 4000);
	assert_int_equal(s.rig.cart->helper->writing.level, 0);

	s.client.method = XPLORER_METHOD_STOCK;
	assert_done(&s.rig, client_read(&s.client, COMMON_DELAY, delay, sizeof(delay)));
	assert_int_equal(delay[1] << 8 | delay[0], 0x1325);
	scene_close(&s);
}

TEST(a_module_that_lacks_the_new_cycles_is_not_asked_for_them)
{
	struct scene s;

	scene_open(&s, "state=game");
	count_cycles(&s);
	s.rig.port->lacking_cycles = ~0U << XPLORER_CYCLE_KEYED_TX;
	round_trip(&s, 10000);
	assert_true(bytes_by[XPLORER_CYCLE_STREAM_TX] >= 10000);
	assert_true(bytes_by[XPLORER_CYCLE_STREAM_RX] >= 10000);
	scene_close(&s);
}

TEST(stalls_inside_bursts_cost_retries_until_the_bursts_are_given_up)
{
	struct scene s;

	scene_open(&s, "state=game");
	round_trip(&s, 4000);
	assert_int_equal(s.rig.cart->helper->bursts.state, BURSTS_ON);

	rig_faults(&s.rig, "stall=0.001,stall_ns=20000");
	round_trip(&s, KIB(100));
	assert_true(s.rig.cart->retries > 0);
	assert_int_equal(s.rig.cart->helper->bursts.state, BURSTS_OFF);
	scene_close(&s);
}

/* Around each edge of the timing windows, where damage is rare and so hardest to catch. */
TEST(no_stall_skew_or_noise_gives_a_wrong_byte_at_any_speed_of_the_port)
{
	static const char *const faults[] = { "skew_ns=250", "skew_ns=340", "noise=0.0005",
					      "stall=0.0003,stall_ns=700",
					      "stall=0.0002,skew_ns=200,noise=0.0001" };
	const uint32_t step_ns = getenv("XPLORER_EXHAUSTIVE") ? 25 : 625;
	unsigned int seed = 0;
	struct scene s;

	for (uint32_t access_ns = 375; access_ns <= 2100; access_ns += step_ns) {
		for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
			scene_open(&s, "state=game,access_ns=%u,%s,seed=%u", access_ns, faults[i],
				   ++seed);
			round_trip(&s, 12001);
			scene_close(&s);
		}
	}
	figure("%u links with stalls, skew or noise: no wrong byte", seed);
}

/* Returns the time of a read and a write by `auto`, and tells whether the helper read. */
static uint64_t time_auto(uint32_t access_ns, uint32_t len, bool *by_helper)
{
	struct scene s;
	uint64_t ns;

	scene_open(&s, "state=game,access_ns=%u", access_ns);
	s.client.method = XPLORER_METHOD_AUTO;
	fill_random(data, len, 1);
	scene_plant(&s, FREE_RAM, data, len);
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));

	count_cycles(&s);
	ns = sim_now_ns(s.rig.sim);
	scene_read(&s, &s.client, FREE_RAM, len);
	*by_helper = bytes_by[XPLORER_CYCLE_CLOCKED_TX] > 0;
	scene_write(&s, &s.client, FREE_RAM, data, len);
	ns = sim_now_ns(s.rig.sim) - ns;
	scene_close(&s);
	return ns;
}

TEST(auto_goes_by_the_speed_of_the_port)
{
	static const uint32_t ports_ns[] = { 300, 1000, 5000 };
	uint64_t stock_ns;
	bool by_helper;

	/* The console's own pace is the helper's limit, so on a fast port it pays later. */
	time_auto(1000, KIB(128), &by_helper);
	assert_true(by_helper);
	time_auto(100, KIB(128), &by_helper);
	assert_false(by_helper);

	for (size_t i = 0; i < ARRAY_SIZE(ports_ns); i++) {
		stock_ns = baseline_ns("state=game", ports_ns[i], STOCK_RX_FAST, KIB(128)) +
			   baseline_ns("state=game", ports_ns[i], STOCK_TX, KIB(128));
		assert_in_range(time_auto(ports_ns[i], KIB(128), &by_helper), 1, stock_ns);
	}
}

TEST(auto_reads_by_rx_faster_in_the_menu_where_nothing_faster_pays)
{
	struct scene s;

	scene_open(&s, "state=menu");
	count_cycles(&s);
	s.rig.port->lacking_cycles = 1U << XPLORER_CYCLE_BURST_RX;
	s.client.method = XPLORER_METHOD_AUTO;
	scene_read(&s, &s.client, FREE_RAM, KIB(12));
	assert_true(bytes_by[XPLORER_CYCLE_RX_FASTER] >= KIB(12));
	assert_in_range(bytes_by[XPLORER_CYCLE_RX_FAST], 0, KIB(1)); /* for the checker's RAM */

	/* A damaged chunk brings the whole calibration, and another one ends RxFaster. */
	rig_faults(&s.rig, "noise=0.0005");
	scene_read(&s, &s.client, FREE_RAM, KIB(12));
	assert_true(bytes_by[XPLORER_CYCLE_RX_FAST] > KIB(12));
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			keyed_writes_and_bursts_carry_the_bytes_without_a_retry_on_fast_and_slow_ports),
		cmocka_unit_test(a_game_s_common_delay_does_not_slow_the_helper_and_comes_back),
		cmocka_unit_test(a_module_that_lacks_the_new_cycles_is_not_asked_for_them),
		cmocka_unit_test(stalls_inside_bursts_cost_retries_until_the_bursts_are_given_up),
		cmocka_unit_test(
			no_stall_skew_or_noise_gives_a_wrong_byte_at_any_speed_of_the_port),
		cmocka_unit_test(auto_goes_by_the_speed_of_the_port),
		cmocka_unit_test(auto_reads_by_rx_faster_in_the_menu_where_nothing_faster_pays),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
