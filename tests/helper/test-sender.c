// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads in the sender's bursts: their bytes, what guards them, and what follows a failure. */
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"
#include "daemon/port/sim.h"

#define CART_DELAY   0x1f801008
#define COMMON_DELAY 0x1f801020

/* More than a test of the calibration has. */
#define LONG_BURSTS 200

#define CUTS 60

static struct scene scene;
static uint8_t data[KIB(64)], copy[KIB(64)];

static uint64_t burst_bytes;
/* What happens to the next long block of bursts. */
static enum {
	UNHARMED,
	SWAPPED,
	KEPT_WAITING
} trouble;

static void swap_two(uint8_t *bytes)
{
	const uint8_t first = bytes[0];

	assert_int_not_equal(first, bytes[1]);
	bytes[0] = bytes[1];
	bytes[1] = first;
}

static int run_with_trouble(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	uint8_t *buffers[XPLORER_MAX_CYCLES], *block = NULL;
	int err;

	for (uint32_t i = 0; i < count; i++) {
		assert_int_equal(wire_check(&cycles[i]), 0);
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
		if (cycles[i].type == XPLORER_CYCLE_BURST_RX && cycles[i].len >= LONG_BURSTS) {
			burst_bytes += cycles[i].len;
			block = buffers[i];
		}
	}
	if (!block)
		return wire_run(&port->wire, cycles, buffers, count);

	if (trouble == KEPT_WAITING) {
		sim_sleep(scene.rig.sim, 200 * NS_PER_MS);
		assert_false(sim_get_state(scene.rig.sim).in_routine);
	}
	err = wire_run(&port->wire, cycles, buffers, count);
	if (trouble == SWAPPED)
		swap_two(block);
	trouble = UNHARMED;
	return err;
}

static void begin(const char *state, uint32_t access_ns)
{
	static struct port_ops ops;

	scene_open(&scene, "state=%s,access_ns=%u", state, access_ns);
	scene.client.method = XPLORER_METHOD_AUTO;
	fill_random(data, sizeof(data), 1);
	scene_plant(&scene, FREE_RAM, data, sizeof(data));

	ops = sim_ops;
	ops.run = run_with_trouble;
	scene.rig.port->ops = &ops;
	burst_bytes = 0;
}

static void end(void)
{
	assert_int_equal(trouble, UNHARMED);
	scene_check(&scene);
	scene_close(&scene);
}

static const struct bursts *bursts(void)
{
	return &scene.rig.cart->helper->sender.bursts;
}

TEST(bursts_of_each_size_carry_a_read_once_at_any_address_and_length)
{
	static const struct {
		uint32_t access_ns, bytes;
	} ports[] = { { 100, 4 }, { 1000, 4 }, { 1300, 2 }, { 2000, 2 }, { 2100, 1 }, { 5000, 1 } };

	for (uint32_t i = 0; i < ARRAY_SIZE(ports); i++) {
		begin(i % 2 ? "menu" : "game", ports[i].access_ns);
		scene_read(&scene, &scene.client, FREE_RAM + i, 24000 + 3 * i);
		assert_int_equal(bursts()->bytes, ports[i].bytes);
		assert_in_range(burst_bytes, 22000, 24000);
		assert_int_equal(scene_helper_starts(&scene), 0);
		assert_int_equal(scene.rig.cart->retries, 0);
		end();
	}
}

TEST(a_read_may_cover_the_sender_or_end_with_the_ram)
{
	for (uint32_t before = 512; before <= 1536; before += 256) {
		begin("game", 1000);
		scene_read(&scene, &scene.client, HELPER_AREA - before, KIB(13));
		assert_true(burst_bytes > KIB(5));
		end();
	}

	begin("game", 1000);
	scene_plant(&scene, RAM + SIM_RAM_SIZE - KIB(16), data, KIB(12));
	scene_read(&scene, &scene.client, RAM + SIM_RAM_SIZE - KIB(16), KIB(16));
	assert_true(burst_bytes > KIB(12));
	end();
}

TEST(a_game_gets_its_wait_states_back)
{
	uint8_t before[COMMON_DELAY + 4 - CART_DELAY], after[sizeof(before)];

	begin("game", 1000);
	assert_done(&scene.rig, client_read(&scene.client, CART_DELAY, before, sizeof(before)));
	scene_read(&scene, &scene.client, FREE_RAM, KIB(16));
	assert_true(burst_bytes > 0);
	assert_done(&scene.rig, client_read(&scene.client, CART_DELAY, after, sizeof(after)));
	assert_memory_equal(before, after, sizeof(before));
	assert_true(rig_game_runs(&scene.rig));
	end();
}

TEST(damage_that_keeps_the_sum_is_caught_by_the_hash)
{
	begin("menu", 1000);
	trouble = SWAPPED;
	scene_read(&scene, &scene.client, FREE_RAM, KIB(32));
	end();
}

TEST(a_silent_pc_gets_the_firmware_back_and_the_read_goes_on)
{
	begin("game", 1000);
	trouble = KEPT_WAITING;
	scene_read(&scene, &scene.client, FREE_RAM, KIB(32));
	end();
}

TEST(a_port_that_stalls_gives_the_sender_up_and_tries_it_again_later)
{
	begin("menu", 300);
	scene_read(&scene, &scene.client, FREE_RAM, KIB(32));
	rig_faults(&scene.rig, "stall=0.002,stall_ns=3000");
	for (int i = 0; i < 5; i++)
		scene_read(&scene, &scene.client, FREE_RAM, KIB(64));
	assert_int_equal(bursts()->state, BURSTS_OFF);
	assert_int_equal(scene.rig.cart->retries, 0);

	rig_faults(&scene.rig, "stall=0");
	scene.rig.cart->helper->sender.rested = MIB(4) - KIB(8);
	for (int i = 0; i < 2; i++)
		scene_read(&scene, &scene.client, FREE_RAM, KIB(32));
	assert_int_equal(bursts()->state, BURSTS_ON);
	end();
}

/* The faults begin when the sender is at work, since `auto` keeps it off a noisy cable. */
TEST(no_stall_skew_or_noise_gives_a_wrong_byte_at_any_speed_of_the_port)
{
	static const char *const faults[] = { "skew_ns=60", "skew_ns=250", "noise=0.0003",
					      "stall=0.0002,stall_ns=700",
					      "stall=0.0001,skew_ns=100,noise=0.0001" };
	const uint32_t step_ns = getenv("XPLORER_EXHAUSTIVE") ? 25 : 700;
	unsigned int links = 0;

	for (uint32_t access_ns = 200; access_ns <= 2400; access_ns += step_ns) {
		for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
			begin(links++ % 2 ? "menu" : "game", access_ns);
			client_begin(&scene.client, MESSAGE_READ, FREE_RAM, copy, KIB(32));
			while (bursts()->state != BURSTS_ON)
				assert_int_equal(client_turn(&scene.client), CART_AGAIN);

			rig_faults(&scene.rig, faults[i]);
			assert_done(&scene.rig, client_finish(&scene.client));
			assert_memory_equal(copy, data, KIB(32));
			end();
		}
	}
	figure("%u links with stalls, skew or noise: no wrong byte by the sender", links);
}

static int read_some(struct rig *rig __always_unused)
{
	return client_read(&scene.client, FREE_RAM, copy, KIB(8));
}

static uint64_t count_accesses(void)
{
	uint64_t accesses;

	begin("game", 1000);
	assert_done(&scene.rig, read_some(NULL));
	assert_true(burst_bytes > KIB(6));
	accesses = sim_get_counters(scene.rig.sim).accesses;
	end();
	return accesses;
}

static void unplug_at(uint64_t point)
{
	sim_unplug(scene.rig.sim, point);
	if (!read_some(NULL))
		assert_memory_equal(copy, data, KIB(8));
	sim_replug(scene.rig.sim, 0);
}

TEST(after_a_kill_or_a_pulled_cable_the_ram_comes_back_or_a_reset_is_asked_for)
{
	const uint64_t accesses = count_accesses();
	unsigned int back = 0;

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		begin("game", 1000);
		if (cut % 2)
			scene_kill_during(&scene, accesses * cut / CUTS, read_some);
		else
			unplug_at(accesses * cut / CUTS);

		back += scene_resume_after_cut(&scene);
		end();
	}
	assert_true(back > CUTS * 9 / 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bursts_of_each_size_carry_a_read_once_at_any_address_and_length),
		cmocka_unit_test(a_read_may_cover_the_sender_or_end_with_the_ram),
		cmocka_unit_test(a_game_gets_its_wait_states_back),
		cmocka_unit_test(damage_that_keeps_the_sum_is_caught_by_the_hash),
		cmocka_unit_test(a_silent_pc_gets_the_firmware_back_and_the_read_goes_on),
		cmocka_unit_test(a_port_that_stalls_gives_the_sender_up_and_tries_it_again_later),
		cmocka_unit_test(
			no_stall_skew_or_noise_gives_a_wrong_byte_at_any_speed_of_the_port),
		cmocka_unit_test(
			after_a_kill_or_a_pulled_cable_the_ram_comes_back_or_a_reset_is_asked_for),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
